"""The environment of a test that starts Spark: its own settings, and nothing written outside its folder."""

from pathlib import Path

import pyspark


def spark_environment(folder, settings):
    """`local-cluster` keeps its executors' files under SPARK_HOME, so that is a folder of links."""
    home = folder / "spark"
    (home / "conf").mkdir(parents=True)
    for name in ("bin", "jars", "python"):
        (home / name).symlink_to(Path(pyspark.__file__).with_name(name))
    # JVMs that live for seconds spend most of them in the optimising compiler.
    brief = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    options = {
        "spark.driver.extraJavaOptions": brief,
        "spark.executor.extraJavaOptions": f"{brief} -Djava.io.tmpdir={home}",
    }
    lines = (f"{name} {value}\n" for name, value in (options | settings).items())
    (home / "conf" / "spark-defaults.conf").write_text("".join(lines))
    return {"SPARK_HOME": str(home), "SPARK_CONF_DIR": str(home / "conf")}
