import pickle

from app.core.errors import DiskFullError, Problem, UnreadableFileError, give, leave_out

BAD_TIME = UnreadableFileError(
    'The time "secret" is not a date.',
    code="invalid_value",
    parameter="time",
    line=7,
    column="secret",
    remedies=[give("time", "secret", "2", when="If secret is wrong"), leave_out("format", "xls")],
    api_hint="GET /secret tells more.",
)


def test_the_detail_joins_the_message_and_the_advice_for_programs():
    problem = BAD_TIME.problem()
    assert problem.message == 'The time "secret" is not a date.'
    assert problem.detail == (
        f"{problem.message} If secret is wrong, give time=secret or time=2. Leave out format=xls. {BAD_TIME.api_hint}"
    )
    assert (problem.code, problem.parameter, problem.line, problem.column) == ("invalid_value", "time", 7, "secret")
    assert str(give(("merchant", "terminal"), note="with a header")) == "Give merchant= or terminal= with a header."


def test_an_error_is_stored_and_sent_to_another_process_whole():
    assert Problem.model_validate(BAD_TIME.problem().model_dump()) == BAD_TIME.problem()
    assert pickle.loads(pickle.dumps(BAD_TIME)).problem() == BAD_TIME.problem()


def test_a_mask_reaches_every_text():
    masked = BAD_TIME.masked(lambda text: text.replace("secret", "hidden"))
    assert "secret" not in masked.problem().model_dump_json() + repr(masked)
    assert (type(masked), masked.line) == (UnreadableFileError, 7)


def test_an_error_without_a_code_goes_by_its_type_as_does_one_that_an_earlier_release_stored():
    assert DiskFullError().amended(line=1).problem().code == "disk_full"
    stored = Problem.model_validate({"type": "/problems/worker-lost", "title": "", "status": 500, "detail": "Gone."})
    assert (stored.code, stored.message, stored.remedies) == ("worker_lost", "Gone.", [])
