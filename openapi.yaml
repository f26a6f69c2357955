openapi: 3.1.0
info:
  title: Cometary
  description: 'Finds where cards were stolen, finds communities in graphs, and forecasts links. Upload a dataset, submit
    a job, read its results. Every route under `/v1` needs `Authorization: Bearer KEY`.'
  version: 0.1.0
paths:
  /v1/datasets:
    post:
      tags:
      - datasets
      summary: Create Dataset
      description: Upload a graph or card transactions. Columns that are not named are found by their usual headers.
      operationId: create_dataset
      security:
      - ApiKey: []
      parameters:
      - name: filename
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 500
          - type: 'null'
          description: The file's name, as a hint to its format.
          title: Filename
        description: The file's name, as a hint to its format.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - csv
            - parquet
            - json
            - jsonl
            - ndjson
            - xlsx
            - xls
            - snap
            - konect
            - mtx
            - tns
            - mpx
            - graphml
            - networkx
            - gml
            - gexf
            - pajek
            - adjlist
            - matrix
            type: string
          - type: 'null'
          description: For text whose content does not show its format. `csv` stands for any delimited text.
          title: Format
        description: For text whose content does not show its format. `csv` stands for any delimited text.
      - name: sheet
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 100
          - type: 'null'
          description: A workbook's sheet, by name or by position from 1.
          title: Sheet
        description: A workbook's sheet, by name or by position from 1.
      - name: header
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Whether the first row names the columns.
          title: Header
        description: Whether the first row names the columns.
      - name: delimiter
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: One character, `::`, or comma, semicolon, tab, pipe, space or aligned (two spaces or more).
          title: Delimiter
        description: One character, `::`, or comma, semicolon, tab, pipe, space or aligned (two spaces or more).
      - name: quotes
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: False where `"` is an ordinary character and encloses no cell.
          title: Quotes
        description: False where `"` is an ordinary character and encloses no cell.
      - name: encoding
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 50
          - type: 'null'
          description: Such as utf-8, utf-16 or windows-1252.
          title: Encoding
        description: Such as utf-8, utf-16 or windows-1252.
      - name: time_format
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 100
          - type: 'null'
          description: A strftime pattern, unix_s, unix_ms, excel (days) or step.
          title: Time Format
        description: A strftime pattern, unix_s, unix_ms, excel (days) or step.
      - name: timezone
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: The IANA zone of times without an offset. UTC by default.
          title: Timezone
        description: The IANA zone of times without an offset. UTC by default.
      - name: decimal
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - point
            - comma
            type: string
          - type: 'null'
          description: The decimal mark of amounts and weights.
          title: Decimal
        description: The decimal mark of amounts and weights.
      - name: without
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - label
            - time
            - weight
            - merchant
            - terminal
            - amount
            - is_fraud
            - reported_at
            - chain
            - processor
            - channel
            - declined
            type: string
          description: A role to leave out, although a column has one of its usual names.
          title: Without
        description: A role to leave out, although a column has one of its usual names.
      - name: bad_rows
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - fail
            - skip
            type: string
          - type: 'null'
          description: 'What a value that cannot be read does: fail the upload (the default), or skip its row.'
          title: Bad Rows
        description: 'What a value that cannot be read does: fail the upload (the default), or skip its row.'
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      - name: kind
        in: query
        required: true
        schema:
          enum:
          - graph
          - transactions
          type: string
          description: What the file holds, which decides its roles and the algorithms that suit it.
          title: Kind
        description: What the file holds, which decides its roles and the algorithms that suit it.
      - name: name
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 200
          - type: 'null'
          description: The file's name by default.
          title: Name
        description: The file's name by default.
      - name: directed
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: For graphs. True unless the file's format says otherwise.
          title: Directed
        description: For graphs. True unless the file's format says otherwise.
      - name: bipartite
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'For graphs: sources and targets are two sets. False unless the file''s format says so.'
          title: Bipartite
        description: 'For graphs: sources and targets are two sets. False unless the file''s format says so.'
      - name: protect_cards
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - auto
            - 'off'
            type: string
          - type: 'null'
          description: For transactions. With `auto`, the default, card numbers are stored as keyed hashes.
          title: Protect Cards
        description: For transactions. With `auto`, the default, card numbers are stored as keyed hashes.
      - name: card
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The card's number, or any id that stands for it. A column by header, or by position from 1. Repeat
            it to join columns.
          title: Card
        description: The card's number, or any id that stands for it. A column by header, or by position from 1. Repeat it
          to join columns.
      - name: time
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: 'When it happened: a date, a time or a step. A column by header, or by position from 1. Repeat it to
            join columns.'
          title: Time
        description: 'When it happened: a date, a time or a step. A column by header, or by position from 1. Repeat it to
          join columns.'
      - name: merchant
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: Where the card was used. In a fraud report, where the fraud was committed. A column by header, or by
            position from 1. Repeat it to join columns.
          title: Merchant
        description: Where the card was used. In a fraud report, where the fraud was committed. A column by header, or by
          position from 1. Repeat it to join columns.
      - name: terminal
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The till or cash machine. A column by header, or by position from 1. Repeat it to join columns.
          title: Terminal
        description: The till or cash machine. A column by header, or by position from 1. Repeat it to join columns.
      - name: amount
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The sum of money, in one currency throughout. A column by header, or by position from 1. Repeat it
            to join columns.
          title: Amount
        description: The sum of money, in one currency throughout. A column by header, or by position from 1. Repeat it to
          join columns.
      - name: is_fraud
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: Whether the payment was a fraud. A column by header, or by position from 1. Repeat it to join columns.
          title: Is Fraud
        description: Whether the payment was a fraud. A column by header, or by position from 1. Repeat it to join columns.
      - name: chain
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The chain that the merchant belongs to, if any. A column by header, or by position from 1. Repeat it
            to join columns.
          title: Chain
        description: The chain that the merchant belongs to, if any. A column by header, or by position from 1. Repeat it
          to join columns.
      - name: processor
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: Who processes the merchant's payments, if that is known. A column by header, or by position from 1.
            Repeat it to join columns.
          title: Processor
        description: Who processes the merchant's payments, if that is known. A column by header, or by position from 1. Repeat
          it to join columns.
      - name: channel
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: 'How the card was used: any label, such as an entry mode, or shop, ATM and web. A column by header,
            or by position from 1. Repeat it to join columns.'
          title: Channel
        description: 'How the card was used: any label, such as an entry mode, or shop, ATM and web. A column by header, or
          by position from 1. Repeat it to join columns.'
      - name: declined
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: 'Whether the payment was declined: a flag, or a response code in which 00, 000, 0 and approved mean
            no. A column by header, or by position from 1. Repeat it to join columns.'
          title: Declined
        description: 'Whether the payment was declined: a flag, or a response code in which 00, 000, 0 and approved mean no.
          A column by header, or by position from 1. Repeat it to join columns.'
      - name: source
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The node at which an edge begins. A column by header, or by position from 1. Repeat it to join columns.
          title: Source
        description: The node at which an edge begins. A column by header, or by position from 1. Repeat it to join columns.
      - name: target
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The node at which an edge ends. A column by header, or by position from 1. Repeat it to join columns.
          title: Target
        description: The node at which an edge ends. A column by header, or by position from 1. Repeat it to join columns.
      - name: label
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The kind of edge, or its layer. A column by header, or by position from 1. Repeat it to join columns.
          title: Label
        description: The kind of edge, or its layer. A column by header, or by position from 1. Repeat it to join columns.
      - name: weight
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The strength of an edge. A column by header, or by position from 1. Repeat it to join columns.
          title: Weight
        description: The strength of an edge. A column by header, or by position from 1. Repeat it to join columns.
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: Sent again within a day, it replays the answer.
          title: Idempotency-Key
        description: Sent again within a day, it replays the answer.
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DatasetView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      requestBody:
        required: true
        description: The file, as the body under any content type, or as the multipart field `file`.
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
    get:
      tags:
      - datasets
      summary: List Datasets
      description: Newest first.
      operationId: list_datasets
      security:
      - ApiKey: []
      parameters:
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_DatasetView_'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/datasets/{dataset_id}:
    get:
      tags:
      - datasets
      summary: Get Dataset
      description: With `wait`, the answer comes once its first file has been read.
      operationId: get_dataset
      security:
      - ApiKey: []
      parameters:
      - name: dataset_id
        in: path
        required: true
        schema:
          type: string
          title: Dataset Id
        description: The dataset's `id`.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DatasetView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      tags:
      - datasets
      summary: Delete Dataset
      description: Remove a dataset with its files, jobs and results. Refused while a monitor watches it.
      operationId: delete_dataset
      security:
      - ApiKey: []
      parameters:
      - name: dataset_id
        in: path
        required: true
        schema:
          type: string
          title: Dataset Id
        description: The dataset's `id`.
      responses:
        '204':
          description: Successful Response
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/datasets/{dataset_id}/parts:
    post:
      tags:
      - datasets
      summary: Append Part
      description: 'Append rows, read with the dataset''s options unless others are given.


        The same bytes twice change nothing, unless `sheet` chooses another sheet.'
      operationId: append_part
      security:
      - ApiKey: []
      parameters:
      - name: dataset_id
        in: path
        required: true
        schema:
          type: string
          title: Dataset Id
        description: The dataset's `id`.
      - name: filename
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 500
          - type: 'null'
          description: The file's name, as a hint to its format.
          title: Filename
        description: The file's name, as a hint to its format.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - csv
            - parquet
            - json
            - jsonl
            - ndjson
            - xlsx
            - xls
            - snap
            - konect
            - mtx
            - tns
            - mpx
            - graphml
            - networkx
            - gml
            - gexf
            - pajek
            - adjlist
            - matrix
            type: string
          - type: 'null'
          description: For text whose content does not show its format. `csv` stands for any delimited text.
          title: Format
        description: For text whose content does not show its format. `csv` stands for any delimited text.
      - name: sheet
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 100
          - type: 'null'
          description: A workbook's sheet, by name or by position from 1.
          title: Sheet
        description: A workbook's sheet, by name or by position from 1.
      - name: header
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Whether the first row names the columns.
          title: Header
        description: Whether the first row names the columns.
      - name: delimiter
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: One character, `::`, or comma, semicolon, tab, pipe, space or aligned (two spaces or more).
          title: Delimiter
        description: One character, `::`, or comma, semicolon, tab, pipe, space or aligned (two spaces or more).
      - name: quotes
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: False where `"` is an ordinary character and encloses no cell.
          title: Quotes
        description: False where `"` is an ordinary character and encloses no cell.
      - name: encoding
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 50
          - type: 'null'
          description: Such as utf-8, utf-16 or windows-1252.
          title: Encoding
        description: Such as utf-8, utf-16 or windows-1252.
      - name: time_format
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 100
          - type: 'null'
          description: A strftime pattern, unix_s, unix_ms, excel (days) or step.
          title: Time Format
        description: A strftime pattern, unix_s, unix_ms, excel (days) or step.
      - name: timezone
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: The IANA zone of times without an offset. UTC by default.
          title: Timezone
        description: The IANA zone of times without an offset. UTC by default.
      - name: decimal
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - point
            - comma
            type: string
          - type: 'null'
          description: The decimal mark of amounts and weights.
          title: Decimal
        description: The decimal mark of amounts and weights.
      - name: without
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - label
            - time
            - weight
            - merchant
            - terminal
            - amount
            - is_fraud
            - reported_at
            - chain
            - processor
            - channel
            - declined
            type: string
          description: A role to leave out, although a column has one of its usual names.
          title: Without
        description: A role to leave out, although a column has one of its usual names.
      - name: bad_rows
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - fail
            - skip
            type: string
          - type: 'null'
          description: 'What a value that cannot be read does: fail the upload (the default), or skip its row.'
          title: Bad Rows
        description: 'What a value that cannot be read does: fail the upload (the default), or skip its row.'
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Read and check the whole file, show its first rows, and add nothing.
          default: false
          title: Dry Run
        description: Read and check the whole file, show its first rows, and add nothing.
      - name: card
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The card's number, or any id that stands for it. A column by header, or by position from 1. Repeat
            it to join columns.
          title: Card
        description: The card's number, or any id that stands for it. A column by header, or by position from 1. Repeat it
          to join columns.
      - name: time
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: 'When it happened: a date, a time or a step. A column by header, or by position from 1. Repeat it to
            join columns.'
          title: Time
        description: 'When it happened: a date, a time or a step. A column by header, or by position from 1. Repeat it to
          join columns.'
      - name: merchant
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: Where the card was used. In a fraud report, where the fraud was committed. A column by header, or by
            position from 1. Repeat it to join columns.
          title: Merchant
        description: Where the card was used. In a fraud report, where the fraud was committed. A column by header, or by
          position from 1. Repeat it to join columns.
      - name: terminal
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The till or cash machine. A column by header, or by position from 1. Repeat it to join columns.
          title: Terminal
        description: The till or cash machine. A column by header, or by position from 1. Repeat it to join columns.
      - name: amount
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The sum of money, in one currency throughout. A column by header, or by position from 1. Repeat it
            to join columns.
          title: Amount
        description: The sum of money, in one currency throughout. A column by header, or by position from 1. Repeat it to
          join columns.
      - name: is_fraud
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: Whether the payment was a fraud. A column by header, or by position from 1. Repeat it to join columns.
          title: Is Fraud
        description: Whether the payment was a fraud. A column by header, or by position from 1. Repeat it to join columns.
      - name: chain
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The chain that the merchant belongs to, if any. A column by header, or by position from 1. Repeat it
            to join columns.
          title: Chain
        description: The chain that the merchant belongs to, if any. A column by header, or by position from 1. Repeat it
          to join columns.
      - name: processor
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: Who processes the merchant's payments, if that is known. A column by header, or by position from 1.
            Repeat it to join columns.
          title: Processor
        description: Who processes the merchant's payments, if that is known. A column by header, or by position from 1. Repeat
          it to join columns.
      - name: channel
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: 'How the card was used: any label, such as an entry mode, or shop, ATM and web. A column by header,
            or by position from 1. Repeat it to join columns.'
          title: Channel
        description: 'How the card was used: any label, such as an entry mode, or shop, ATM and web. A column by header, or
          by position from 1. Repeat it to join columns.'
      - name: declined
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: 'Whether the payment was declined: a flag, or a response code in which 00, 000, 0 and approved mean
            no. A column by header, or by position from 1. Repeat it to join columns.'
          title: Declined
        description: 'Whether the payment was declined: a flag, or a response code in which 00, 000, 0 and approved mean no.
          A column by header, or by position from 1. Repeat it to join columns.'
      - name: source
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The node at which an edge begins. A column by header, or by position from 1. Repeat it to join columns.
          title: Source
        description: The node at which an edge begins. A column by header, or by position from 1. Repeat it to join columns.
      - name: target
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The node at which an edge ends. A column by header, or by position from 1. Repeat it to join columns.
          title: Target
        description: The node at which an edge ends. A column by header, or by position from 1. Repeat it to join columns.
      - name: label
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The kind of edge, or its layer. A column by header, or by position from 1. Repeat it to join columns.
          title: Label
        description: The kind of edge, or its layer. A column by header, or by position from 1. Repeat it to join columns.
      - name: weight
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The strength of an edge. A column by header, or by position from 1. Repeat it to join columns.
          title: Weight
        description: The strength of an edge. A column by header, or by position from 1. Repeat it to join columns.
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: Sent again within a day, it replays the answer.
          title: Idempotency-Key
        description: Sent again within a day, it replays the answer.
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PartView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      requestBody:
        required: true
        description: The file, as the body under any content type, or as the multipart field `file`.
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
    get:
      tags:
      - datasets
      summary: List Parts
      description: Every file sent to the dataset, newest first. Dry runs are left out.
      operationId: list_parts
      security:
      - ApiKey: []
      parameters:
      - name: dataset_id
        in: path
        required: true
        schema:
          type: string
          title: Dataset Id
        description: The dataset's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_PartView_'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/datasets/{dataset_id}/fraud-reports:
    post:
      tags:
      - datasets
      summary: Append Fraud Reports
      description: Append cards that met fraud, each perhaps with its time, its amount and when it was reported.
      operationId: append_fraud_reports
      security:
      - ApiKey: []
      parameters:
      - name: dataset_id
        in: path
        required: true
        schema:
          type: string
          title: Dataset Id
        description: The dataset's `id`.
      - name: filename
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 500
          - type: 'null'
          description: The file's name, as a hint to its format.
          title: Filename
        description: The file's name, as a hint to its format.
      - name: format
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - csv
            - parquet
            - json
            - jsonl
            - ndjson
            - xlsx
            - xls
            - snap
            - konect
            - mtx
            - tns
            - mpx
            - graphml
            - networkx
            - gml
            - gexf
            - pajek
            - adjlist
            - matrix
            type: string
          - type: 'null'
          description: For text whose content does not show its format. `csv` stands for any delimited text.
          title: Format
        description: For text whose content does not show its format. `csv` stands for any delimited text.
      - name: sheet
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 100
          - type: 'null'
          description: A workbook's sheet, by name or by position from 1.
          title: Sheet
        description: A workbook's sheet, by name or by position from 1.
      - name: header
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Whether the first row names the columns.
          title: Header
        description: Whether the first row names the columns.
      - name: delimiter
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: One character, `::`, or comma, semicolon, tab, pipe, space or aligned (two spaces or more).
          title: Delimiter
        description: One character, `::`, or comma, semicolon, tab, pipe, space or aligned (two spaces or more).
      - name: quotes
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: False where `"` is an ordinary character and encloses no cell.
          title: Quotes
        description: False where `"` is an ordinary character and encloses no cell.
      - name: encoding
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 50
          - type: 'null'
          description: Such as utf-8, utf-16 or windows-1252.
          title: Encoding
        description: Such as utf-8, utf-16 or windows-1252.
      - name: time_format
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 100
          - type: 'null'
          description: A strftime pattern, unix_s, unix_ms, excel (days) or step.
          title: Time Format
        description: A strftime pattern, unix_s, unix_ms, excel (days) or step.
      - name: timezone
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: The IANA zone of times without an offset. UTC by default.
          title: Timezone
        description: The IANA zone of times without an offset. UTC by default.
      - name: decimal
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - point
            - comma
            type: string
          - type: 'null'
          description: The decimal mark of amounts and weights.
          title: Decimal
        description: The decimal mark of amounts and weights.
      - name: without
        in: query
        required: false
        schema:
          type: array
          items:
            enum:
            - label
            - time
            - weight
            - merchant
            - terminal
            - amount
            - is_fraud
            - reported_at
            - chain
            - processor
            - channel
            - declined
            type: string
          description: A role to leave out, although a column has one of its usual names.
          title: Without
        description: A role to leave out, although a column has one of its usual names.
      - name: bad_rows
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - fail
            - skip
            type: string
          - type: 'null'
          description: 'What a value that cannot be read does: fail the upload (the default), or skip its row.'
          title: Bad Rows
        description: 'What a value that cannot be read does: fail the upload (the default), or skip its row.'
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      - name: dry_run
        in: query
        required: false
        schema:
          type: boolean
          description: Read and check the whole file, show its first rows, and add nothing.
          default: false
          title: Dry Run
        description: Read and check the whole file, show its first rows, and add nothing.
      - name: card
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The card's number, or any id that stands for it. A column by header, or by position from 1. Repeat
            it to join columns.
          title: Card
        description: The card's number, or any id that stands for it. A column by header, or by position from 1. Repeat it
          to join columns.
      - name: time
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: 'When it happened: a date, a time or a step. A column by header, or by position from 1. Repeat it to
            join columns.'
          title: Time
        description: 'When it happened: a date, a time or a step. A column by header, or by position from 1. Repeat it to
          join columns.'
      - name: amount
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: The sum of money, in one currency throughout. A column by header, or by position from 1. Repeat it
            to join columns.
          title: Amount
        description: The sum of money, in one currency throughout. A column by header, or by position from 1. Repeat it to
          join columns.
      - name: reported_at
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: When the fraud became known. A column by header, or by position from 1. Repeat it to join columns.
          title: Reported At
        description: When the fraud became known. A column by header, or by position from 1. Repeat it to join columns.
      - name: merchant
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 500
          description: Where the card was used. In a fraud report, where the fraud was committed. A column by header, or by
            position from 1. Repeat it to join columns.
          title: Merchant
        description: Where the card was used. In a fraud report, where the fraud was committed. A column by header, or by
          position from 1. Repeat it to join columns.
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: Sent again within a day, it replays the answer.
          title: Idempotency-Key
        description: Sent again within a day, it replays the answer.
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PartView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      requestBody:
        required: true
        description: The file, as the body under any content type, or as the multipart field `file`.
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
  /v1/datasets/{dataset_id}/parts/{part_id}:
    get:
      tags:
      - datasets
      summary: Get Part
      description: With `wait`, the answer comes once the file has been read.
      operationId: get_part
      security:
      - ApiKey: []
      parameters:
      - name: dataset_id
        in: path
        required: true
        schema:
          type: string
          title: Dataset Id
        description: The dataset's `id`.
      - name: part_id
        in: path
        required: true
        schema:
          type: string
          title: Part Id
        description: The part's `id`.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PartView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/datasets/{dataset_id}/rows:
    get:
      tags:
      - datasets
      summary: List Rows
      description: The rows as they were understood, by role.
      operationId: list_rows
      security:
      - ApiKey: []
      parameters:
      - name: dataset_id
        in: path
        required: true
        schema:
          type: string
          title: Dataset Id
        description: The dataset's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_dict_str__Any__'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/roles:
    get:
      tags:
      - datasets
      summary: List Roles
      description: The roles that the columns of an upload can play, table by table.
      operationId: list_roles
      security:
      - ApiKey: []
      parameters:
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_RoleView_'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/algorithms:
    get:
      tags:
      - jobs
      summary: List Algorithms
      description: Each algorithm, with the JSON Schema of its parameters.
      operationId: list_algorithms
      security:
      - ApiKey: []
      parameters:
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_AlgorithmView_'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/estimates:
    post:
      tags:
      - jobs
      summary: Estimate Job
      description: How much memory a job would need, and whether it would be accepted. Nothing is run.
      operationId: estimate_job
      requestBody:
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/BreachScanJob'
              - $ref: '#/components/schemas/BreachRadarJob'
              - $ref: '#/components/schemas/Com2Job'
              - $ref: '#/components/schemas/TeraComJob'
              - $ref: '#/components/schemas/HyComJob'
              - $ref: '#/components/schemas/FastStepJob'
              - $ref: '#/components/schemas/AbacusJob'
              - $ref: '#/components/schemas/ParafacJob'
              - $ref: '#/components/schemas/TensorCastJob'
              title: Job
              discriminator:
                propertyName: algorithm
                mapping:
                  breachscan: '#/components/schemas/BreachScanJob'
                  breachradar: '#/components/schemas/BreachRadarJob'
                  com2: '#/components/schemas/Com2Job'
                  teracom: '#/components/schemas/TeraComJob'
                  hycom: '#/components/schemas/HyComJob'
                  faststep: '#/components/schemas/FastStepJob'
                  abacus: '#/components/schemas/AbacusJob'
                  parafac: '#/components/schemas/ParafacJob'
                  tensorcast: '#/components/schemas/TensorCastJob'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EstimateView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - ApiKey: []
  /v1/jobs:
    post:
      tags:
      - jobs
      summary: Submit Job
      description: Run an algorithm on the current version of a dataset. Every parameter has a default.
      operationId: submit_job
      security:
      - ApiKey: []
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: Sent again within a day, it replays the answer.
          title: Idempotency-Key
        description: Sent again within a day, it replays the answer.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/BreachScanJob'
              - $ref: '#/components/schemas/BreachRadarJob'
              - $ref: '#/components/schemas/Com2Job'
              - $ref: '#/components/schemas/TeraComJob'
              - $ref: '#/components/schemas/HyComJob'
              - $ref: '#/components/schemas/FastStepJob'
              - $ref: '#/components/schemas/AbacusJob'
              - $ref: '#/components/schemas/ParafacJob'
              - $ref: '#/components/schemas/TensorCastJob'
              discriminator:
                propertyName: algorithm
                mapping:
                  breachscan: '#/components/schemas/BreachScanJob'
                  breachradar: '#/components/schemas/BreachRadarJob'
                  com2: '#/components/schemas/Com2Job'
                  teracom: '#/components/schemas/TeraComJob'
                  hycom: '#/components/schemas/HyComJob'
                  faststep: '#/components/schemas/FastStepJob'
                  abacus: '#/components/schemas/AbacusJob'
                  parafac: '#/components/schemas/ParafacJob'
                  tensorcast: '#/components/schemas/TensorCastJob'
              title: Job
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - jobs
      summary: List Jobs
      description: Newest first.
      operationId: list_jobs
      security:
      - ApiKey: []
      parameters:
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: status
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - queued
            - running
            - succeeded
            - failed
            - cancelled
            type: string
          - type: 'null'
          description: Only jobs in this state.
          title: Status
        description: Only jobs in this state.
      - name: dataset
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: Only jobs on the dataset with this id.
          title: Dataset
        description: Only jobs on the dataset with this id.
      - name: algorithm
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - breachscan
            - breachradar
            - com2
            - teracom
            - hycom
            - faststep
            - abacus
            - parafac
            - tensorcast
            type: string
          - type: 'null'
          description: Only jobs of this algorithm.
          title: Algorithm
        description: Only jobs of this algorithm.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_JobView_'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs/{job_id}:
    get:
      tags:
      - jobs
      summary: Get Job
      description: With `wait`, the answer comes once the job has ended.
      operationId: get_job
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      tags:
      - jobs
      summary: Delete Job
      description: Remove a job and its results, stopping it if it runs.
      operationId: delete_job
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      responses:
        '204':
          description: Successful Response
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs/{job_id}/cancel:
    post:
      tags:
      - jobs
      summary: Cancel Job
      description: Stop a queued or running job. It stores no results.
      operationId: cancel_job
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/batches:
    post:
      tags:
      - jobs
      summary: Submit Batch
      description: Submit several jobs. All are accepted, or none.
      operationId: submit_batch
      security:
      - ApiKey: []
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: Sent again within a day, it replays the answer.
          title: Idempotency-Key
        description: Sent again within a day, it replays the answer.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BatchRequest'
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BatchView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/batches/{batch_id}:
    get:
      tags:
      - jobs
      summary: Get Batch
      description: With `wait`, the answer comes once all its jobs have ended.
      operationId: get_batch
      security:
      - ApiKey: []
      parameters:
      - name: batch_id
        in: path
        required: true
        schema:
          type: string
          title: Batch Id
        description: The batch's `id`.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BatchView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs/{job_id}/poc-scores:
    get:
      tags:
      - fraud results
      summary: List Poc Scores
      description: Suspected points of compromise, highest score first.
      operationId: list_poc_scores
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: min_score
        in: query
        required: false
        schema:
          anyOf:
          - type: number
          - type: 'null'
          description: Only rows with at least this score.
          title: Min Score
        description: Only rows with at least this score.
      - name: merchant
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only rows at this merchant, in any spelling.
          title: Merchant
        description: Only rows at this merchant, in any spelling.
      - name: place
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only rows at the merchant, chain or processor of this name.
          title: Place
        description: Only rows at the merchant, chain or processor of this name.
      - name: level
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - terminal
            - merchant
            - chain
            - processor
            type: string
          - type: 'null'
          description: Only rows at this kind of place.
          title: Level
        description: Only rows at this kind of place.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_PocScore_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/poc-scores/{rank}:
    get:
      tags:
      - fraud results
      summary: Get Poc Score
      description: One suspected point of compromise.
      operationId: get_poc_score
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: rank
        in: path
        required: true
        schema:
          type: integer
          title: Rank
        description: The item's `rank` in the job's main list, from 1.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PocScore'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs/{job_id}/poc-scores/{rank}/activity:
    get:
      tags:
      - fraud results
      summary: Get Poc Activity
      description: For each day around the window, the cards seen at the place and how many of them later met fraud.
      operationId: get_poc_activity
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: rank
        in: path
        required: true
        schema:
          type: integer
          title: Rank
        description: The item's `rank` in the job's main list, from 1.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PocActivity'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs/{job_id}/cards:
    get:
      tags:
      - fraud results
      summary: List Cards
      description: Exposed cards that have had no fraud so far, riskiest first.
      operationId: list_cards
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: poc
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 1
          - type: 'null'
          description: The rank of a point of compromise.
          title: Poc
        description: The rank of a point of compromise.
      - name: action
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - reissue
            - monitor
            type: string
          - type: 'null'
          description: Only the cards to reissue, or only the others.
          title: Action
        description: Only the cards to reissue, or only the others.
      - name: card
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this card, as it is stored.
          title: Card
        description: Only this card, as it is stored.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_CardAtRisk_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/blames:
    get:
      tags:
      - fraud results
      summary: List Blames
      description: Where each fraud card was probably stolen.
      operationId: list_blames
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: card
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this card, as it is stored.
          title: Card
        description: Only this card, as it is stored.
      - name: poc
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 1
          - type: 'null'
          description: The rank of a point of compromise.
          title: Poc
        description: The rank of a point of compromise.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Blame_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/misused-merchants:
    get:
      tags:
      - fraud results
      summary: List Misused Merchants
      description: 'Merchants that BreachScan set aside: their cards meet much fraud, but were not stolen there.'
      operationId: list_misused_merchants
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: use
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - testing
            - cash_out
            - risky_customers
            type: string
          - type: 'null'
          description: Only merchants that are misused in this way.
          title: Use
        description: Only merchants that are misused in this way.
      - name: merchant
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this merchant, in any spelling.
          title: Merchant
        description: Only this merchant, in any spelling.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_MisusedMerchant_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/tested-cards:
    get:
      tags:
      - fraud results
      summary: List Tested Cards
      description: Cards with no fraud so far that thieves appear to have tested, riskiest first. Only BreachScan lists them.
      operationId: list_tested_cards
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: action
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - reissue
            - monitor
            type: string
          - type: 'null'
          description: Only the cards to reissue, or only the others.
          title: Action
        description: Only the cards to reissue, or only the others.
      - name: card
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this card, as it is stored.
          title: Card
        description: Only this card, as it is stored.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_TestedCard_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/communities:
    get:
      tags:
      - community results
      summary: List Communities
      description: The communities found, best first.
      operationId: list_communities
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          - graphml
          type: string
          description: All but json stream the whole list. graphml has the communities' nodes and edges.
          default: json
          title: Format
        description: All but json stream the whole list. graphml has the communities' nodes and edges.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: member
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only communities that have this id, in any role.
          title: Member
        description: Only communities that have this id, in any role.
      - name: min_size
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 0
          - type: 'null'
          description: The fewest distinct nodes.
          title: Min Size
        description: The fewest distinct nodes.
      - name: min_density
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            maximum: 1
            minimum: 0
          - type: 'null'
          description: The lowest `density`.
          title: Min Density
        description: The lowest `density`.
      - name: layer
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            pattern: ^[^\x00]*$
          maxItems: 100
          description: Only those with all these labels.
          title: Layer
        description: Only those with all these labels.
      - name: min_layers
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 1
          - type: 'null'
          description: The fewest labels.
          title: Min Layers
        description: The fewest labels.
      - name: min_support
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 0
          - type: 'null'
          description: ABACUS's name for `min_size`.
          title: Min Support
        description: ABACUS's name for `min_size`.
      - name: min_mcd
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            maximum: 1
            minimum: 0
          - type: 'null'
          description: ABACUS's name for `min_density`.
          title: Min Mcd
        description: ABACUS's name for `min_density`.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Community_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
            application/graphml+xml: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/communities/{rank}:
    get:
      tags:
      - community results
      summary: Get Community
      description: One community.
      operationId: get_community
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: rank
        in: path
        required: true
        schema:
          type: integer
          title: Rank
        description: The item's `rank` in the job's main list, from 1.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Community'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs/{job_id}/communities/{rank}/adjacency:
    get:
      tags:
      - community results
      summary: Get Community Adjacency
      description: 'The community''s adjacency matrix with its members in the order of their scores, over all labels and times.


        An undirected edge is counted on both sides of the diagonal.'
      operationId: get_community_adjacency
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: rank
        in: path
        required: true
        schema:
          type: integer
          title: Rank
        description: The item's `rank` in the job's main list, from 1.
      - name: bins
        in: query
        required: false
        schema:
          type: integer
          maximum: 500
          minimum: 1
          description: The most rows, and the most columns.
          default: 150
          title: Bins
        description: The most rows, and the most columns.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Adjacency'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs/{job_id}/communities/{rank}/activity:
    get:
      tags:
      - community results
      summary: Get Community Activity
      description: The community's edges, counted by label and by time.
      operationId: get_community_activity
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: rank
        in: path
        required: true
        schema:
          type: integer
          title: Rank
        description: The item's `rank` in the job's main list, from 1.
      - name: bins
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most labels, and the most times.
          default: 500
          title: Bins
        description: The most labels, and the most times.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CommunityActivity'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs/{job_id}/members:
    get:
      tags:
      - community results
      summary: List Members
      description: The members of every community, best first within a role.
      operationId: list_members
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: community
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 1
          - type: 'null'
          description: A community's rank.
          title: Community
        description: A community's rank.
      - name: role
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - node
            - source
            - target
            - label
            - time
            type: string
          - type: 'null'
          description: Only members in this role.
          title: Role
        description: Only members in this role.
      - name: id
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this member, in each community that has it.
          title: Id
        description: Only this member, in each community that has it.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Member_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/edges:
    get:
      tags:
      - community results
      summary: List Edges
      description: The edges of every community.
      operationId: list_edges
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_CommunityEdge_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/communities/{rank}/edges:
    get:
      tags:
      - community results
      summary: List Community Edges
      description: The edges of one community.
      operationId: list_community_edges
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: rank
        in: path
        required: true
        schema:
          type: integer
          title: Rank
        description: The item's `rank` in the job's main list, from 1.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Edge_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/lattice:
    get:
      tags:
      - community results
      summary: List Lattice
      description: Every link between a parent and a child among ABACUS's communities.
      operationId: list_lattice
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: max_rank
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 1
          - type: 'null'
          description: Only links among this many best communities.
          title: Max Rank
        description: Only links among this many best communities.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_LatticeLink_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/communities/{rank}/parents:
    get:
      tags:
      - community results
      summary: List Parents
      description: The closest ABACUS communities that hold all of this one's nodes.
      operationId: list_parents
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: rank
        in: path
        required: true
        schema:
          type: integer
          title: Rank
        description: The item's `rank` in the job's main list, from 1.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          - graphml
          type: string
          description: All but json stream the whole list. graphml has the communities' nodes and edges.
          default: json
          title: Format
        description: All but json stream the whole list. graphml has the communities' nodes and edges.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: member
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only communities that have this id, in any role.
          title: Member
        description: Only communities that have this id, in any role.
      - name: min_size
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 0
          - type: 'null'
          description: The fewest distinct nodes.
          title: Min Size
        description: The fewest distinct nodes.
      - name: min_density
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            maximum: 1
            minimum: 0
          - type: 'null'
          description: The lowest `density`.
          title: Min Density
        description: The lowest `density`.
      - name: layer
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            pattern: ^[^\x00]*$
          maxItems: 100
          description: Only those with all these labels.
          title: Layer
        description: Only those with all these labels.
      - name: min_layers
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 1
          - type: 'null'
          description: The fewest labels.
          title: Min Layers
        description: The fewest labels.
      - name: min_support
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 0
          - type: 'null'
          description: ABACUS's name for `min_size`.
          title: Min Support
        description: ABACUS's name for `min_size`.
      - name: min_mcd
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            maximum: 1
            minimum: 0
          - type: 'null'
          description: ABACUS's name for `min_density`.
          title: Min Mcd
        description: ABACUS's name for `min_density`.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Community_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
            application/graphml+xml: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/communities/{rank}/children:
    get:
      tags:
      - community results
      summary: List Children
      description: The closest ABACUS communities within this one.
      operationId: list_children
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: rank
        in: path
        required: true
        schema:
          type: integer
          title: Rank
        description: The item's `rank` in the job's main list, from 1.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          - graphml
          type: string
          description: All but json stream the whole list. graphml has the communities' nodes and edges.
          default: json
          title: Format
        description: All but json stream the whole list. graphml has the communities' nodes and edges.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: member
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only communities that have this id, in any role.
          title: Member
        description: Only communities that have this id, in any role.
      - name: min_size
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 0
          - type: 'null'
          description: The fewest distinct nodes.
          title: Min Size
        description: The fewest distinct nodes.
      - name: min_density
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            maximum: 1
            minimum: 0
          - type: 'null'
          description: The lowest `density`.
          title: Min Density
        description: The lowest `density`.
      - name: layer
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            pattern: ^[^\x00]*$
          maxItems: 100
          description: Only those with all these labels.
          title: Layer
        description: Only those with all these labels.
      - name: min_layers
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 1
          - type: 'null'
          description: The fewest labels.
          title: Min Layers
        description: The fewest labels.
      - name: min_support
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 0
          - type: 'null'
          description: ABACUS's name for `min_size`.
          title: Min Support
        description: ABACUS's name for `min_size`.
      - name: min_mcd
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            maximum: 1
            minimum: 0
          - type: 'null'
          description: ABACUS's name for `min_density`.
          title: Min Mcd
        description: ABACUS's name for `min_density`.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Community_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
            application/graphml+xml: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/factors:
    get:
      tags:
      - factors
      summary: List Factors
      description: Each component's values, largest first within a role. Zeros are left out.
      operationId: list_factors
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: component
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 1
          - type: 'null'
          description: Only this component.
          title: Component
        description: Only this component.
      - name: role
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - node
            - source
            - target
            - label
            - time
            - context
            type: string
          - type: 'null'
          description: Only this role.
          title: Role
        description: Only this role.
      - name: id
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this node, label or time.
          title: Id
        description: Only this node, label or time.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Factor_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/components/{component}/profile:
    get:
      tags:
      - factors
      summary: Get Component Profile
      description: One component's values along each role, thinned so that every spike stays.
      operationId: get_component_profile
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: component
        in: path
        required: true
        schema:
          type: integer
          title: Component
        description: The component's number, from 1.
      - name: bins
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most points for one role.
          default: 400
          title: Bins
        description: The most points for one role.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ComponentProfile'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/jobs/{job_id}/forecasts:
    get:
      tags:
      - forecasts
      summary: List Forecasts
      description: The top relations of each step ahead.
      operationId: list_forecasts
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: step
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 1
          - type: 'null'
          description: Only this many steps ahead.
          title: Step
        description: Only this many steps ahead.
      - name: source
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only relations from this node.
          title: Source
        description: Only relations from this node.
      - name: target
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only relations to this node.
          title: Target
        description: Only relations to this node.
      - name: new
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Only pairs that were never linked, or only the others.
          title: New
        description: Only pairs that were never linked, or only the others.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_Forecast_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/jobs/{job_id}/components/{component}/trend:
    get:
      tags:
      - forecasts
      summary: Get Component Trend
      description: One component's history and forecast.
      operationId: get_component_trend
      security:
      - ApiKey: []
      parameters:
      - name: job_id
        in: path
        required: true
        schema:
          type: string
          title: Job Id
        description: The job's `id`.
      - name: component
        in: path
        required: true
        schema:
          type: integer
          title: Component
        description: The component's number, from 1.
      - name: last
        in: query
        required: false
        schema:
          type: integer
          maximum: 50000
          minimum: 1
          description: How many of the latest known steps to give.
          default: 1000
          title: Last
        description: How many of the latest known steps to give.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Trend'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/monitors:
    post:
      tags:
      - monitors
      summary: Create Monitor
      description: Run a fraud algorithm now, and again whenever the dataset grows.
      operationId: create_monitor
      security:
      - ApiKey: []
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      - name: idempotency-key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            minLength: 1
            maxLength: 255
          - type: 'null'
          description: Sent again within a day, it replays the answer.
          title: Idempotency-Key
        description: Sent again within a day, it replays the answer.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MonitorRequest'
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MonitorView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    get:
      tags:
      - monitors
      summary: List Monitors
      description: Newest first.
      operationId: list_monitors
      security:
      - ApiKey: []
      parameters:
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_MonitorView_'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/monitors/{name}:
    get:
      tags:
      - monitors
      summary: Get Monitor
      description: With `wait`, the answer comes once no run is due or under way.
      operationId: get_monitor
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MonitorView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      tags:
      - monitors
      summary: Change Monitor
      description: Change a monitor and run it again. Its cases stay.
      operationId: change_monitor
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: Hold the answer up to this many seconds, until the work ends.
          default: 0
          title: Wait
        description: Hold the answer up to this many seconds, until the work ends.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MonitorChange'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MonitorView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    delete:
      tags:
      - monitors
      summary: Delete Monitor
      description: Remove a monitor with its runs and cases. The dataset stays.
      operationId: delete_monitor
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      responses:
        '204':
          description: Successful Response
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/monitors/{name}/poc-scores:
    get:
      tags:
      - monitors
      summary: List Monitor Poc Scores
      description: The last good run's points of compromise. The header `X-Dataset-Version` says what it read.
      operationId: list_monitor_poc_scores
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: min_score
        in: query
        required: false
        schema:
          anyOf:
          - type: number
          - type: 'null'
          description: Only rows with at least this score.
          title: Min Score
        description: Only rows with at least this score.
      - name: merchant
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only rows at this merchant, in any spelling.
          title: Merchant
        description: Only rows at this merchant, in any spelling.
      - name: place
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only rows at the merchant, chain or processor of this name.
          title: Place
        description: Only rows at the merchant, chain or processor of this name.
      - name: level
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - terminal
            - merchant
            - chain
            - processor
            type: string
          - type: 'null'
          description: Only rows at this kind of place.
          title: Level
        description: Only rows at this kind of place.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_MonitoredPocScore_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/monitors/{name}/cards:
    get:
      tags:
      - monitors
      summary: List Monitor Cards
      description: The last good run's cards at risk. The header `X-Dataset-Version` is the next `since_version`.
      operationId: list_monitor_cards
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: poc
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 1
          - type: 'null'
          description: The rank of a point of compromise.
          title: Poc
        description: The rank of a point of compromise.
      - name: action
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - reissue
            - monitor
            type: string
          - type: 'null'
          description: Only the cards to reissue, or only the others.
          title: Action
        description: Only the cards to reissue, or only the others.
      - name: card
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this card, as it is stored.
          title: Card
        description: Only this card, as it is stored.
      - name: since_version
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 0
          - type: 'null'
          description: Only cards first listed after this version; with action=reissue, first listed for reissue.
          title: Since Version
        description: Only cards first listed after this version; with action=reissue, first listed for reissue.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_MonitoredCard_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/monitors/{name}/misused-merchants:
    get:
      tags:
      - monitors
      summary: List Monitor Misused Merchants
      description: The merchants that the last good run set aside. Only BreachScan lists them.
      operationId: list_monitor_misused_merchants
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: use
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - testing
            - cash_out
            - risky_customers
            type: string
          - type: 'null'
          description: Only merchants that are misused in this way.
          title: Use
        description: Only merchants that are misused in this way.
      - name: merchant
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this merchant, in any spelling.
          title: Merchant
        description: Only this merchant, in any spelling.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_MisusedMerchant_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/monitors/{name}/tested-cards:
    get:
      tags:
      - monitors
      summary: List Monitor Tested Cards
      description: The last good run's tested cards. The header `X-Dataset-Version` is the next `since_version`.
      operationId: list_monitor_tested_cards
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: action
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - reissue
            - monitor
            type: string
          - type: 'null'
          description: Only the cards to reissue, or only the others.
          title: Action
        description: Only the cards to reissue, or only the others.
      - name: card
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[^\x00]*$
          - type: 'null'
          description: Only this card, as it is stored.
          title: Card
        description: Only this card, as it is stored.
      - name: since_version
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 2147483647
            minimum: 0
          - type: 'null'
          description: Only cards first listed after this version; with action=reissue, first listed for reissue.
          title: Since Version
        description: Only cards first listed after this version; with action=reissue, first listed for reissue.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_TestedCard_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/monitors/{name}/cases:
    get:
      tags:
      - monitors
      summary: List Cases
      description: Active cases first, then by score, and then by the number of cards to reissue.
      operationId: list_cases
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: status
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - new
            - confirmed
            - dismissed
            - closed
            type: string
          - const: all
            type: string
          - type: 'null'
          description: By default, all but the dismissed.
          title: Status
        description: By default, all but the dismissed.
      - name: active
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Only those that the last good run found, or only the others.
          title: Active
        description: Only those that the last good run found, or only the others.
      - name: level
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - terminal
            - merchant
            - chain
            - processor
            type: string
          - type: 'null'
          description: Only those at this kind of place.
          title: Level
        description: Only those at this kind of place.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_CaseView_'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/monitors/{name}/cases/{case_id}:
    get:
      tags:
      - monitors
      summary: Get Case
      description: With its score in each run that found it.
      operationId: get_case
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      - name: case_id
        in: path
        required: true
        schema:
          type: string
          title: Case Id
        description: The case's `id`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
    patch:
      tags:
      - monitors
      summary: Change Case
      description: Set the analyst's status and note. No run changes either.
      operationId: change_case
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      - name: case_id
        in: path
        required: true
        schema:
          type: string
          title: Case Id
        description: The case's `id`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CaseChange'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CaseView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/monitors/{name}/cases/{case_id}/activity:
    get:
      tags:
      - monitors
      summary: Get Case Activity
      description: For each day around the case's window, the cards seen at its place and how many of them later met fraud.
      operationId: get_case_activity
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      - name: case_id
        in: path
        required: true
        schema:
          type: string
          title: Case Id
        description: The case's `id`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PocActivity'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /v1/monitors/{name}/cases/{case_id}/cards:
    get:
      tags:
      - monitors
      summary: List Case Cards
      description: The cards at risk that the last good run blames on this case. There are none unless the case is active.
      operationId: list_case_cards
      security:
      - ApiKey: []
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          title: Name
        description: The monitor's `name`.
      - name: case_id
        in: path
        required: true
        schema:
          type: string
          title: Case Id
        description: The case's `id`.
      - name: page_size
        in: query
        required: false
        schema:
          type: integer
          maximum: 10000
          minimum: 1
          description: The most items on the page.
          default: 100
          title: Page Size
        description: The most items on the page.
      - name: page_token
        in: query
        required: false
        schema:
          type: string
          description: The `next_page_token` of the page before.
          default: ''
          title: Page Token
        description: The `next_page_token` of the page before.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - csv
          - parquet
          - ndjson
          type: string
          description: All but json stream the whole list.
          default: json
          title: Format
        description: All but json stream the whole list.
      - name: escape
        in: query
        required: false
        schema:
          type: boolean
          description: Put an apostrophe before CSV cells that a spreadsheet would run.
          default: true
          title: Escape
        description: Put an apostrophe before CSV cells that a spreadsheet would run.
      - name: action
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - reissue
            - monitor
            type: string
          - type: 'null'
          description: Only the cards to reissue, or only the others.
          title: Action
        description: Only the cards to reissue, or only the others.
      responses:
        '200':
          description: A page, or the whole list.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page_CardAtRisk_'
            text/csv: {}
            application/vnd.apache.parquet: {}
            application/x-ndjson: {}
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '304':
          description: Unchanged since the ETag in `If-None-Match`.
  /v1/session:
    get:
      tags:
      - sessions
      summary: Get Session
      description: What the key or token of this request may do, and until when.
      operationId: get_session
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SessionView'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - ApiKey: []
    post:
      tags:
      - sessions
      summary: Start Session
      description: Exchange an API key of either scope, or the token of a sign-in link, for a token that expires.
      operationId: start_session
      responses:
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewSession'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - ApiKey: []
    delete:
      tags:
      - sessions
      summary: End Session
      description: 'Sign out: the token of this request stops working. The key behind it goes on.'
      operationId: end_session
      responses:
        '204':
          description: Successful Response
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - ApiKey: []
  /healthz:
    get:
      tags:
      - health
      summary: Get Health
      description: Answers while the process is alive.
      operationId: get_health
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /readyz:
    get:
      tags:
      - health
      summary: Get Readiness
      description: Answers 503 unless the database, the broker and a worker are all there.
      operationId: get_readiness
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Readiness'
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /metrics:
    get:
      tags:
      - health
      summary: Get Metrics
      description: Metrics for Prometheus.
      operationId: get_metrics
      responses:
        '200':
          description: Successful Response
          content:
            text/plain:
              schema:
                type: string
        4XX:
          description: The request is at fault. `detail` names the cause and the remedy.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        5XX:
          description: The service is at fault. Retry a 503 after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - ApiKey: []
components:
  schemas:
    AbacusJob:
      properties:
        algorithm:
          type: string
          const: abacus
          title: Algorithm
        dataset:
          type: string
          pattern: ^[^\x00]*$
          title: Dataset
          description: The id of a dataset that is ready.
          examples:
          - data_kfq2m7xw4hz3b6ta
        params:
          $ref: '#/components/schemas/AbacusParams'
      additionalProperties: false
      type: object
      required:
      - algorithm
      - dataset
      title: AbacusJob
      description: Groups of nodes that share a community in each of several layers.
    AbacusParams:
      properties:
        seed:
          type: integer
          exclusiveMaximum: 4294967296.0
          minimum: 0.0
          title: Seed
          description: The same rows and seed give the same result.
          default: 0
        since:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Since
          description: Leave out rows before this date, time or step.
        until:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Until
          description: Leave out rows after this. A date covers its whole day.
        detector:
          type: string
          enum:
          - label_propagation
          - leiden
          title: Detector
          description: How the communities of one layer are found. Leiden cuts dense layers finer.
          default: label_propagation
        min_support:
          type: integer
          maximum: 2147483647.0
          minimum: 2.0
          title: Min Support
          description: The fewest nodes in a community.
          default: 2
        min_layers:
          type: integer
          maximum: 2147483647.0
          minimum: 1.0
          title: Min Layers
          description: The fewest layers in a community.
          default: 2
        max_communities:
          type: integer
          maximum: 1000000.0
          minimum: 1.0
          title: Max Communities
          description: 'Keep this many: the largest, by nodes times layers.'
          default: 10000
        require_layers:
          items:
            type: string
            pattern: ^[^\x00]*$
          type: array
          maxItems: 10000
          title: Require Layers
          description: Report only communities that have all of these layers.
          default: []
        exclude_layers:
          items:
            type: string
            pattern: ^[^\x00]*$
          type: array
          maxItems: 10000
          title: Exclude Layers
          description: Work as if these layers were absent.
          default: []
        memberships:
          anyOf:
          - type: string
            pattern: ^[^\x00]+$
          - type: 'null'
          title: Memberships
          description: 'The id of a bipartite graph dataset to use instead of a detector: the source is a node, the target
            its group and the label the layer. Groups may overlap.'
        collapse:
          type: boolean
          title: Collapse
          description: 'The paper''s baseline: merge the layers into one graph, and run the detector on that.'
          default: false
        layers_from:
          anyOf:
          - type: string
            enum:
            - label
            - time
          - type: 'null'
          title: Layers From
          description: The column that tells the layers apart. The default is the label, or else the time.
        bucket:
          anyOf:
          - type: string
            enum:
            - day
            - hour
            - week
            - month
            - year
          - type: 'null'
          title: Bucket
          description: The length of one layer, where layers come from dates. The default is a day.
        max_closed_sets:
          type: integer
          maximum: 1000000000000000.0
          minimum: 1.0
          title: Max Closed Sets
          description: Stop mining soon after this many communities have been counted.
          default: 100000000
        max_result_rows:
          type: integer
          maximum: 2147483647.0
          minimum: 1.0
          title: Max Result Rows
          description: Keep no more communities than have this many members and edges together. It bounds the memory.
          default: 20000000
      additionalProperties: false
      type: object
      title: AbacusParams
      description: Groups of nodes that share a community in each of several layers.
    AbacusSummary:
      properties:
        seconds:
          additionalProperties:
            type: number
          type: object
          title: Seconds
          description: The time that each phase took.
        communities:
          type: integer
          title: Communities
          description: Those that were kept.
        found:
          type: integer
          title: Found
          description: Those that were counted.
        truncated:
          type: boolean
          title: Truncated
          description: Whether a limit left any out.
        stopped:
          type: string
          title: Stopped
          description: '`all_kept`, or the name of the parameter whose limit was reached.'
        nodes:
          type: integer
          title: Nodes
        layers:
          type: integer
          title: Layers
          description: Those that have an edge.
        edges:
          type: integer
          title: Edges
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: What to beware of in the results.
      additionalProperties: true
      type: object
      required:
      - seconds
      - communities
      - found
      - truncated
      - stopped
      - nodes
      - layers
      - edges
      - warnings
      title: AbacusSummary
      description: The diagnostics of an `abacus` job.
    ActiveCommunities:
      properties:
        time:
          type: string
          title: Time
          description: The start of its bucket, or its step.
        communities:
          type: integer
          title: Communities
      type: object
      required:
      - time
      - communities
      title: ActiveCommunities
    ActiveDay:
      properties:
        time:
          anyOf:
          - type: integer
          - type: string
            format: date
          title: Time
          description: The day in UTC, or the step.
        cards:
          type: integer
          title: Cards
          description: The cards used at the place that day, before any fraud of theirs.
        fraud_cards:
          type: integer
          title: Fraud Cards
          description: How many of them later met fraud.
      type: object
      required:
      - time
      - cards
      - fraud_cards
      title: ActiveDay
    Adjacency:
      properties:
        sources:
          $ref: '#/components/schemas/AdjacencyAxis'
        targets:
          $ref: '#/components/schemas/AdjacencyAxis'
        edges:
          items:
            items:
              type: integer
            type: array
          type: array
          title: Edges
          description: A row for each bin of sources, with its edges to each bin of targets.
      type: object
      required:
      - sources
      - targets
      - edges
      title: Adjacency
      description: A community's edges as a matrix.
    AdjacencyAxis:
      properties:
        members:
          type: integer
          title: Members
        per_bin:
          type: integer
          title: Per Bin
          description: 1 unless there are more members than `bins`.
        ids:
          items:
            type: string
          type: array
          title: Ids
          description: The first member of each bin.
      type: object
      required:
      - members
      - per_bin
      - ids
      title: AdjacencyAxis
      description: Members from the highest score to the lowest, in bins of equal length. The last bin may be shorter.
    AlgorithmView:
      properties:
        name:
          type: string
          title: Name
          description: The `algorithm` of a job.
          examples:
          - breachscan
        title:
          type: string
          title: Title
          description: Its name for people.
          examples:
          - BreachScan
        description:
          type: string
          title: Description
        dataset_kind:
          type: string
          enum:
          - graph
          - transactions
          title: Dataset Kind
          description: The kind of dataset that it needs.
        results:
          items:
            type: string
          type: array
          title: Results
          description: Its result lists, the main one first.
        params:
          additionalProperties: true
          type: object
          title: Params
          description: The JSON Schema of its parameters, with the ranges in force.
        max_params:
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
          type: object
          title: Max Params
          description: The caps that this service sets on its parameters.
        score_kind:
          anyOf:
          - type: string
            enum:
            - probability
            - fraud_rate
          - type: 'null'
          title: Score Kind
          description: What `score` is in its `poc-scores`, if it has that list.
        case_score:
          anyOf:
          - type: number
          - type: 'null'
          title: Case Score
          description: A monitor's default. Null if it cannot be monitored.
      type: object
      required:
      - name
      - title
      - description
      - dataset_kind
      - results
      - params
      - max_params
      - score_kind
      - case_score
      title: AlgorithmView
      description: An algorithm on offer.
    BackgroundFraud:
      properties:
        share_of_fraud:
          type: number
          title: Share Of Fraud
          description: The share of fraud cards that no breach explains.
        periods:
          items:
            $ref: '#/components/schemas/BackgroundPeriod'
          type: array
          title: Periods
      type: object
      required:
      - share_of_fraud
      - periods
      title: BackgroundFraud
    BackgroundPeriod:
      properties:
        start:
          anyOf:
          - type: integer
          - type: string
          title: Start
          description: The first day, or step.
        end:
          anyOf:
          - type: integer
          - type: string
          title: End
        daily_rate:
          type: number
          title: Daily Rate
          description: The average card's daily chance of unrelated fraud.
      type: object
      required:
      - start
      - end
      - daily_rate
      title: BackgroundPeriod
    BatchRequest:
      properties:
        jobs:
          items:
            oneOf:
            - $ref: '#/components/schemas/BreachScanJob'
            - $ref: '#/components/schemas/BreachRadarJob'
            - $ref: '#/components/schemas/Com2Job'
            - $ref: '#/components/schemas/TeraComJob'
            - $ref: '#/components/schemas/HyComJob'
            - $ref: '#/components/schemas/FastStepJob'
            - $ref: '#/components/schemas/AbacusJob'
            - $ref: '#/components/schemas/ParafacJob'
            - $ref: '#/components/schemas/TensorCastJob'
            discriminator:
              propertyName: algorithm
              mapping:
                abacus: '#/components/schemas/AbacusJob'
                breachradar: '#/components/schemas/BreachRadarJob'
                breachscan: '#/components/schemas/BreachScanJob'
                com2: '#/components/schemas/Com2Job'
                faststep: '#/components/schemas/FastStepJob'
                hycom: '#/components/schemas/HyComJob'
                parafac: '#/components/schemas/ParafacJob'
                tensorcast: '#/components/schemas/TensorCastJob'
                teracom: '#/components/schemas/TeraComJob'
          type: array
          minItems: 1
          title: Jobs
          description: At most 1,000, unless the service sets another limit.
      additionalProperties: false
      type: object
      required:
      - jobs
      title: BatchRequest
      description: Jobs that are all accepted, or none.
    BatchView:
      properties:
        id:
          type: string
          title: Id
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          title: Status
          description: 'Once all have ended: failed if any failed, else cancelled if any was.'
        counts:
          additionalProperties:
            type: integer
          type: object
          title: Counts
          description: How many jobs have each status.
        jobs:
          items:
            $ref: '#/components/schemas/JobView'
          type: array
          title: Jobs
          description: In the order of the request.
        created_at:
          type: string
          format: date-time
          title: Created At
      type: object
      required:
      - id
      - status
      - counts
      - jobs
      - created_at
      title: BatchView
      description: Jobs that were submitted together.
    Blame:
      properties:
        card:
          type: string
          title: Card
        poc:
          type: integer
          title: Poc
          description: The rank of the point of compromise.
        blame:
          type: number
          title: Blame
          description: The share of the card's fraud that this point of compromise explains.
      type: object
      required:
      - card
      - poc
      - blame
      title: Blame
      description: How much of one card's fraud one place explains.
    BreachRadarJob:
      properties:
        algorithm:
          type: string
          const: breachradar
          title: Algorithm
        dataset:
          type: string
          pattern: ^[^\x00]*$
          title: Dataset
          description: The id of a dataset that is ready.
          examples:
          - data_kfq2m7xw4hz3b6ta
        params:
          $ref: '#/components/schemas/BreachRadarParams'
      additionalProperties: false
      type: object
      required:
      - algorithm
      - dataset
      title: BreachRadarJob
      description: Scores each place and calendar bucket by the share of its cards whose fraud is blamed on it.
    BreachRadarParams:
      properties:
        seed:
          type: integer
          exclusiveMaximum: 4294967296.0
          minimum: 0.0
          title: Seed
          description: The same rows and seed give the same result.
          default: 0
        since:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Since
          description: Leave out rows before this date, time or step.
        until:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Until
          description: Leave out rows after this. A date covers its whole day.
        lookback_days:
          anyOf:
          - type: integer
            maximum: 36500.0
            minimum: 1.0
          - type: 'null'
          title: Lookback Days
          description: 'A fraud is blamed only on purchases at most this many days (or steps) before it. Null: on any.'
        exclude_merchants:
          items:
            type: string
            pattern: ^[^\x00]*$
          type: array
          maxItems: 10000
          title: Exclude Merchants
          description: Merchants that are never blamed, in any spelling. Fraud committed there still counts.
          default: []
        reissue_rule:
          type: string
          enum:
          - expected_loss
          - threshold
          title: Reissue Rule
          description: '`expected_loss` reissues a card whose risk times the loss per fraud exceeds `reissue_cost`; `threshold`
            reissues every card seen at a location scored above 0.1.'
          default: expected_loss
        reissue_cost:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Reissue Cost
          description: What it costs to replace one card.
          default: 10.0
        fraud_loss:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Fraud Loss
          description: What one fraud card loses, when the data gives no fraud amounts.
          default: 500.0
        alpha:
          type: number
          maximum: 1000000.0
          minimum: 1.0e-06
          title: Alpha
          description: The prior's virtual fraud cards at every location.
          default: 0.2
        beta:
          type: number
          maximum: 1000000000.0
          minimum: 1.0e-06
          title: Beta
          description: The prior's virtual clean cards at every location.
          default: 15.0
        min_fraud_cards:
          type: integer
          maximum: 1000000.0
          minimum: 1.0
          title: Min Fraud Cards
          description: Locations with fewer fraud cards are dropped.
          default: 5
        bucket:
          anyOf:
          - type: string
            enum:
            - day
            - hour
            - week
            - month
            - year
          - type: 'null'
          title: Bucket
          description: 'The time that one location spans: a week unless given. Each step is its own bucket.'
        level:
          anyOf:
          - type: string
            enum:
            - terminal
            - merchant
          - type: 'null'
          title: Level
          description: 'The place of a location: the terminal if the dataset has terminals, else the merchant.'
        blame:
          type: string
          enum:
          - location
          - merchant
          title: Blame
          description: '`location` splits one unit of blame over a card''s locations; with `merchant`, locations of the same
            merchant do not compete for it.'
          default: location
        engine:
          type: string
          enum:
          - local
          - spark
          title: Engine
          description: 'Where the job runs: on the worker itself, or on the Spark cluster that the service is set to.'
          default: local
      additionalProperties: false
      type: object
      title: BreachRadarParams
      description: Scores each place and calendar bucket by the share of its cards whose fraud is blamed on it.
    BreachRadarSummary:
      properties:
        seconds:
          additionalProperties:
            type: number
          type: object
          title: Seconds
          description: The time that each phase took.
        purchases:
          type: integer
          title: Purchases
          description: Those that came before their card's first fraud.
        cards:
          type: integer
          title: Cards
        fraud_cards:
          type: integer
          title: Fraud Cards
        pocs:
          type: integer
          title: Pocs
          description: The length of `poc-scores`.
        cards_at_risk:
          type: integer
          title: Cards At Risk
        cards_to_reissue:
          type: integer
          title: Cards To Reissue
        loss_per_fraud:
          type: number
          title: Loss Per Fraud
          description: What one fraud card is taken to lose.
        report_lag:
          anyOf:
          - $ref: '#/components/schemas/ReportLag'
          - type: 'null'
          description: Null unless it was estimated.
        iterations:
          type: integer
          title: Iterations
        converged:
          type: boolean
          title: Converged
        stopped:
          type: string
          title: Stopped
          description: 'Why it ended: `converged`, `max_iterations` or `no_fraud`.'
        backtest:
          anyOf:
          - $ref: '#/components/schemas/ReissueBacktest'
          - type: 'null'
          description: Null unless the data goes on after `until`.
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: What to beware of in the results.
      additionalProperties: true
      type: object
      required:
      - seconds
      - purchases
      - cards
      - fraud_cards
      - pocs
      - cards_at_risk
      - cards_to_reissue
      - loss_per_fraud
      - iterations
      - converged
      - stopped
      - backtest
      - warnings
      title: BreachRadarSummary
      description: The diagnostics of a `breachradar` job.
    BreachScanJob:
      properties:
        algorithm:
          type: string
          const: breachscan
          title: Algorithm
        dataset:
          type: string
          pattern: ^[^\x00]*$
          title: Dataset
          description: The id of a dataset that is ready.
          examples:
          - data_kfq2m7xw4hz3b6ta
        params:
          $ref: '#/components/schemas/BreachScanParams'
      additionalProperties: false
      type: object
      required:
      - algorithm
      - dataset
      title: BreachScanJob
      description: Finds each breach with its own place, first and last day, and the probability that it is real.
    BreachScanParams:
      properties:
        seed:
          type: integer
          exclusiveMaximum: 4294967296.0
          minimum: 0.0
          title: Seed
          description: The same rows and seed give the same result.
          default: 0
        since:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Since
          description: Leave out rows before this date, time or step.
        until:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Until
          description: Leave out rows after this. A date covers its whole day.
        lookback_days:
          anyOf:
          - type: integer
            maximum: 36500.0
            minimum: 1.0
          - type: 'null'
          title: Lookback Days
          description: 'A fraud is blamed only on purchases at most this many days (or steps) before it. Null: on any.'
        exclude_merchants:
          items:
            type: string
            pattern: ^[^\x00]*$
          type: array
          maxItems: 10000
          title: Exclude Merchants
          description: Merchants that are never blamed, in any spelling. Fraud committed there still counts.
          default: []
        reissue_rule:
          type: string
          enum:
          - expected_loss
          - threshold
          title: Reissue Rule
          description: '`expected_loss` reissues a card whose risk times the loss per fraud exceeds `reissue_cost`; `threshold`
            reissues every card seen at a location scored above 0.1.'
          default: expected_loss
        reissue_cost:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Reissue Cost
          description: What it costs to replace one card.
          default: 10.0
        fraud_loss:
          type: number
          maximum: 1000000000000.0
          minimum: 0.0
          title: Fraud Loss
          description: What one fraud card loses, when the data gives no fraud amounts.
          default: 500.0
        max_window_days:
          type: integer
          maximum: 366.0
          minimum: 1.0
          title: Max Window Days
          description: The most days (or steps) that one breach may last.
          default: 90
        bucket:
          type: string
          const: day
          title: Bucket
          description: BreachScan dates each breach to the day, or to the step.
          default: day
      additionalProperties: false
      type: object
      title: BreachScanParams
      description: Finds each breach with its own place, first and last day, and the probability that it is real.
    BreachScanSummary:
      properties:
        seconds:
          additionalProperties:
            type: number
          type: object
          title: Seconds
          description: The time that each phase took.
        purchases:
          type: integer
          title: Purchases
          description: Those that came before their card's first fraud.
        cards:
          type: integer
          title: Cards
        fraud_cards:
          type: integer
          title: Fraud Cards
        pocs:
          type: integer
          title: Pocs
          description: The length of `poc-scores`.
        cards_at_risk:
          type: integer
          title: Cards At Risk
        cards_to_reissue:
          type: integer
          title: Cards To Reissue
        loss_per_fraud:
          type: number
          title: Loss Per Fraud
          description: What one fraud card is taken to lose.
        report_lag:
          anyOf:
          - $ref: '#/components/schemas/ReportLag'
          - type: 'null'
          description: Null unless it was estimated.
        iterations:
          type: integer
          title: Iterations
        converged:
          type: boolean
          title: Converged
        stopped:
          type: string
          title: Stopped
          description: 'Why it ended: `converged`, `max_iterations` or `no_fraud`.'
        backtest:
          anyOf:
          - $ref: '#/components/schemas/ReissueBacktest'
          - type: 'null'
          description: Null unless the data goes on after `until`.
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: What to beware of in the results.
        expected_breaches:
          type: number
          title: Expected Breaches
          description: The sum of the scores.
        background:
          anyOf:
          - $ref: '#/components/schemas/BackgroundFraud'
          - type: 'null'
          description: Null if there is no fraud to explain.
        delay:
          anyOf:
          - $ref: '#/components/schemas/FraudDelay'
          - type: 'null'
          description: Null if the frauds have no useful dates.
        misused_merchants:
          anyOf:
          - type: integer
          - type: 'null'
          title: Misused Merchants
          description: The length of that list, if the job has it.
        tested_cards:
          anyOf:
          - type: integer
          - type: 'null'
          title: Tested Cards
          description: The length of that list, if the job has it.
        tested_cards_to_reissue:
          anyOf:
          - type: integer
          - type: 'null'
          title: Tested Cards To Reissue
      additionalProperties: true
      type: object
      required:
      - seconds
      - purchases
      - cards
      - fraud_cards
      - pocs
      - cards_at_risk
      - cards_to_reissue
      - loss_per_fraud
      - iterations
      - converged
      - stopped
      - backtest
      - warnings
      - expected_breaches
      - background
      - delay
      title: BreachScanSummary
      description: The diagnostics of a `breachscan` job.
    CardAtRisk:
      properties:
        card:
          type: string
          title: Card
          description: Its token, or the hash of its number.
        risk:
          type: number
          title: Risk
          description: Its chance of fraud.
        action:
          type: string
          enum:
          - reissue
          - monitor
          title: Action
          description: By the job's `reissue_rule`.
        poc:
          type: integer
          title: Poc
          description: The rank of the point of compromise most to blame.
        exposed_on:
          anyOf:
          - type: integer
          - type: string
            format: date
          - type: 'null'
          title: Exposed On
          description: The day (or step) of its first visit there in the window. Null in results of earlier releases.
          examples:
          - '2025-02-11'
      type: object
      required:
      - card
      - risk
      - action
      - poc
      - exposed_on
      title: CardAtRisk
      description: An exposed card that has had no fraud so far.
    CaseChange:
      properties:
        status:
          anyOf:
          - type: string
            enum:
            - new
            - confirmed
            - dismissed
            - closed
          - type: 'null'
          title: Status
          examples:
          - confirmed
        note:
          anyOf:
          - type: string
            maxLength: 10000
            pattern: ^[^\x00]*$
          - type: 'null'
          title: Note
          description: Replaces the note.
          examples:
          - Skimmer found.
      additionalProperties: false
      type: object
      title: CaseChange
      description: A field that is left out stays as it is.
    CaseView:
      properties:
        level:
          type: string
          enum:
          - terminal
          - merchant
          - chain
          - processor
          title: Level
          description: The kind of place. The field of that name says which.
        merchant:
          anyOf:
          - type: string
          - type: 'null'
          title: Merchant
          description: Null for a chain or processor, and where the dataset names only terminals.
          examples:
          - Corner Fuel
        terminal:
          anyOf:
          - type: string
          - type: 'null'
          title: Terminal
          description: Null at every other level.
          examples:
          - pump 3
        chain:
          anyOf:
          - type: string
          - type: 'null'
          title: Chain
          description: Null at every other level.
          examples:
          - null
        processor:
          anyOf:
          - type: string
          - type: 'null'
          title: Processor
          description: Null at every other level.
          examples:
          - null
        start:
          anyOf:
          - type: integer
          - type: string
            format: date
          title: Start
          description: The first day, or step.
          examples:
          - '2025-02-03'
        end:
          anyOf:
          - type: integer
          - type: string
            format: date
          title: End
          description: The last day, or step.
          examples:
          - '2025-02-16'
        id:
          type: string
          title: Id
        status:
          type: string
          enum:
          - new
          - confirmed
          - dismissed
          - closed
          title: Status
          description: Only an analyst changes it.
        note:
          type: string
          title: Note
        active:
          type: boolean
          title: Active
          description: Whether the last good run found it.
        score:
          type: number
          title: Score
        cards:
          type: integer
          title: Cards
          description: The cards used there in the window.
        fraud_cards:
          type: integer
          title: Fraud Cards
          description: How many of them later met fraud.
        median_delay_days:
          anyOf:
          - type: number
          - type: 'null'
          title: Median Delay Days
          description: The typical days (or steps) from exposure to fraud. Null if not estimated.
          examples:
          - 12.0
        cards_to_reissue:
          anyOf:
          - type: integer
          - type: 'null'
          title: Cards To Reissue
          description: Those that the last good run blames on it. Null if that run is from a release without this count.
        first_seen:
          type: string
          format: date-time
          title: First Seen
        last_seen:
          type: string
          format: date-time
          title: Last Seen
        history:
          items:
            $ref: '#/components/schemas/ScorePoint'
          type: array
          title: History
          description: One point for each run that found it, oldest first.
      type: object
      required:
      - level
      - merchant
      - terminal
      - chain
      - processor
      - start
      - end
      - id
      - status
      - note
      - active
      - score
      - cards
      - fraud_cards
      - median_delay_days
      - cards_to_reissue
      - first_seen
      - last_seen
      - history
      title: CaseView
      description: A suspected breach, followed from run to run. Its place, window and figures are those last seen.
    Com2Job:
      properties:
        algorithm:
          type: string
          const: com2
          title: Algorithm
        dataset:
          type: string
          pattern: ^[^\x00]*$
          title: Dataset
          description: The id of a dataset that is ready.
          examples:
          - data_kfq2m7xw4hz3b6ta
        params:
          $ref: '#/components/schemas/Com2Params'
      additionalProperties: false
      type: object
      required:
      - algorithm
      - dataset
      title: Com2Job
      description: Dense blocks of nodes, labels and times, chosen by the bits that they save.
    Com2Params:
      properties:
        seed:
          type: integer
          exclusiveMaximum: 4294967296.0
          minimum: 0.0
          title: Seed
          description: The same rows and seed give the same result.
          default: 0
        since:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Since
          description: Leave out rows before this date, time or step.
        until:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Until
          description: Leave out rows after this. A date covers its whole day.
        modes:
          anyOf:
          - items:
              type: string
              enum:
              - label
              - time
            type: array
            maxItems: 2
          - type: 'null'
          title: Modes
          description: The modes beside source and target. The default is those that the dataset has; an empty list works
            on the plain matrix.
        bucket:
          anyOf:
          - type: string
            enum:
            - day
            - hour
            - week
            - month
            - year
          - type: 'null'
          title: Bucket
          description: The length of one time step, for dates. The default is a day.
        max_communities:
          anyOf:
          - type: integer
            maximum: 1000000.0
            minimum: 1.0
          - type: 'null'
          title: Max Communities
          description: Stop after this many communities. Null goes on while any saves bits.
          default: 100
        min_edges:
          type: integer
          maximum: 2147483647.0
          minimum: 2.0
          title: Min Edges
          description: The fewest edges in a community. It keeps chance blocks out.
          default: 10
        node_sets:
          anyOf:
          - type: string
            enum:
            - shared
            - separate
          - type: 'null'
          title: Node Sets
          description: '`shared`: one set of nodes linked among themselves. `separate`: a set of sources and a set of targets.
            The default is shared for an undirected graph that is not bipartite, and separate otherwise.'
        cost:
          type: string
          enum:
          - local
          - global
          title: Cost
          description: '`local` prices a missing edge within its community. `global` prices it like an edge, which admits
            only members that are more than half linked.'
          default: local
      additionalProperties: false
      type: object
      title: Com2Params
      description: Dense blocks of nodes, labels and times, chosen by the bits that they save.
    Com2Summary:
      properties:
        seconds:
          additionalProperties:
            type: number
          type: object
          title: Seconds
          description: The time that each phase took.
        communities:
          type: integer
          title: Communities
        bits_saved:
          type: number
          title: Bits Saved
          description: By all communities together.
        dimensions:
          additionalProperties:
            type: integer
          type: object
          title: Dimensions
          description: The length of each mode, by role.
        edges:
          type: integer
          title: Edges
        covered_edges:
          type: integer
          title: Covered Edges
          description: Those that lie in a community.
        decompositions:
          type: integer
          title: Decompositions
          description: The rank-1 decompositions that were made to seed communities.
        sweeps:
          type: integer
          title: Sweeps
          description: Of all those decompositions together.
        stopped:
          type: string
          title: Stopped
          description: 'Why it ended: `max_communities` or `no_block_saves_bits`.'
        active_communities:
          items:
            $ref: '#/components/schemas/ActiveCommunities'
          type: array
          title: Active Communities
          description: With a time mode, each time that has any.
          default: []
      additionalProperties: true
      type: object
      required:
      - seconds
      - communities
      - bits_saved
      - dimensions
      - edges
      - covered_edges
      - decompositions
      - sweeps
      - stopped
      title: Com2Summary
      description: The diagnostics of a `com2` job.
    Community:
      properties:
        rank:
          type: integer
          title: Rank
          description: From 1, the best.
        edges:
          type: integer
          title: Edges
        density:
          type: number
          title: Density
          description: The share of its possible edges that are there.
        bits_saved:
          anyOf:
          - type: number
          - type: 'null'
          title: Bits Saved
          description: How much it shortens the graph's description. Null where the method does not count bits.
        shape:
          anyOf:
          - type: string
          - type: 'null'
          title: Shape
          description: A name for its pattern of edges.
          examples:
          - star_out
          - star_in
          - bipartite_core
          - near_clique
        sizes:
          additionalProperties:
            type: integer
          type: object
          title: Sizes
          description: The number of members in each role.
          examples:
          - label: 3
            source: 12
            target: 15
        top:
          additionalProperties:
            items:
              type: string
            type: array
          type: object
          title: Top
          description: The leading members in each role.
        details:
          additionalProperties: true
          type: object
          title: Details
          description: What is particular to the algorithm.
      type: object
      required:
      - rank
      - edges
      - density
      - bits_saved
      - shape
      - sizes
      - top
      - details
      title: Community
      description: A group of nodes, perhaps with labels and times, and the edges among them.
    CommunityActivity:
      properties:
        labels:
          items:
            $ref: '#/components/schemas/LabelActivity'
          type: array
          title: Labels
          description: The busiest `bins` labels, busiest first.
        times:
          items:
            $ref: '#/components/schemas/TimeActivity'
          type: array
          title: Times
          description: The times that have edges, earliest first.
        times_per_bin:
          type: integer
          title: Times Per Bin
          description: Above 1, each item adds up this many times and names the first.
      type: object
      required:
      - labels
      - times
      - times_per_bin
      title: CommunityActivity
      description: A list is empty where the job did not use that mode.
    CommunityEdge:
      properties:
        source:
          type: string
          title: Source
        target:
          type: string
          title: Target
        label:
          anyOf:
          - type: string
          - type: 'null'
          title: Label
          description: Null where the job did not use labels.
        time:
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
          title: Time
          description: The start of its bucket, or its step.
        community:
          type: integer
          title: Community
          description: Its rank.
      type: object
      required:
      - source
      - target
      - label
      - time
      - community
      title: CommunityEdge
      description: An edge, with its community.
    ComponentProfile:
      properties:
        component:
          type: integer
          title: Component
        roles:
          items:
            $ref: '#/components/schemas/RoleProfile'
          type: array
          title: Roles
      type: object
      required:
      - component
      - roles
      title: ComponentProfile
      description: 'The data of an abc plot: one vector for each role.'
    DatasetView:
      properties:
        id:
          type: string
          title: Id
        status:
          type: string
          enum:
          - ingesting
          - ready
          - failed
          title: Status
          description: A failed upload adds nothing, and has its cause in `error`.
        progress:
          $ref: '#/components/schemas/WorkProgress'
        columns:
          additionalProperties:
            items:
              type: string
            type: array
          type: object
          title: Columns
          description: The columns read for each role.
        file_columns:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
          title: File Columns
          description: 'Each column of the file as a role would name it: by its header, or else by its position from 1. Null
            until the upload has ended, and if it failed before its columns were known.'
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: What was skipped or guessed.
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
        created_at:
          type: string
          format: date-time
          title: Created At
        name:
          type: string
          title: Name
          examples:
          - eu-debit
        kind:
          type: string
          enum:
          - graph
          - transactions
          title: Kind
        version:
          type: integer
          title: Version
          description: 1 once the first file is read, and one more for each part taken.
        directed:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Directed
          description: Null for transactions.
        bipartite:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Bipartite
          description: Whether sources and targets are two sets. Null for transactions.
        cards_hashed:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Cards Hashed
          description: Whether cards are stored and served as keyed hashes.
        stats:
          anyOf:
          - $ref: '#/components/schemas/GraphStats'
          - $ref: '#/components/schemas/TransactionStats'
          - type: 'null'
          title: Stats
          description: Over all parts. Null until the first is ready.
      type: object
      required:
      - id
      - status
      - progress
      - columns
      - warnings
      - error
      - created_at
      - name
      - kind
      - version
      - directed
      - bipartite
      - cards_hashed
      - stats
      title: DatasetView
      description: '`status`, `columns`, `file_columns`, `warnings` and `error` are the first file''s. Each part has its own.'
    Edge:
      properties:
        source:
          type: string
          title: Source
        target:
          type: string
          title: Target
        label:
          anyOf:
          - type: string
          - type: 'null'
          title: Label
          description: Null where the job did not use labels.
        time:
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
          title: Time
          description: The start of its bucket, or its step.
      type: object
      required:
      - source
      - target
      - label
      - time
      title: Edge
      description: An edge of one community.
    EstimateView:
      properties:
        algorithm:
          type: string
          title: Algorithm
        dataset:
          type: string
          title: Dataset
        dataset_version:
          type: integer
          title: Dataset Version
          description: The version that the job would read.
        related_versions:
          additionalProperties:
            type: integer
          type: object
          title: Related Versions
          description: The version of each dataset that a parameter names.
        params:
          additionalProperties: true
          type: object
          title: Params
          description: The values that would be in force, defaults included.
        memory_bytes:
          type: integer
          title: Memory Bytes
          description: The expected peak of the whole worker process, to within a factor of 2.
        limit_bytes:
          anyOf:
          - type: integer
          - type: 'null'
          title: Limit Bytes
          description: The most that a job may use. Null if that is not known.
        fits:
          type: boolean
          title: Fits
          description: Whether the estimate is within the limit. If not, the job would be refused.
      type: object
      required:
      - algorithm
      - dataset
      - dataset_version
      - related_versions
      - params
      - memory_bytes
      - limit_bytes
      - fits
      title: EstimateView
      description: The memory that a job would need.
    Factor:
      properties:
        component:
          type: integer
          title: Component
          description: Counted from 1.
        role:
          type: string
          enum:
          - node
          - source
          - target
          - label
          - time
          - context
          title: Role
        id:
          type: string
          title: Id
        value:
          type: number
          title: Value
      type: object
      required:
      - component
      - role
      - id
      - value
      title: Factor
      description: The weight of one node, label or time in one component.
    FastStepJob:
      properties:
        algorithm:
          type: string
          const: faststep
          title: Algorithm
        dataset:
          type: string
          pattern: ^[^\x00]*$
          title: Dataset
          description: The id of a dataset that is ready.
          examples:
          - data_kfq2m7xw4hz3b6ta
        params:
          $ref: '#/components/schemas/FastStepParams'
      additionalProperties: false
      type: object
      required:
      - algorithm
      - dataset
      title: FastStepJob
      description: Non-negative factors whose product, cut at a threshold, rebuilds the adjacency matrix.
    FastStepParams:
      properties:
        seed:
          type: integer
          exclusiveMaximum: 4294967296.0
          minimum: 0.0
          title: Seed
          description: The same rows and seed give the same result.
          default: 0
        since:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Since
          description: Leave out rows before this date, time or step.
        until:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Until
          description: Leave out rows after this. A date covers its whole day.
        rank:
          type: integer
          maximum: 200.0
          minimum: 1.0
          title: Rank
          description: The number of components, and so the most communities.
          default: 10
        tau:
          type: integer
          maximum: 100.0
          minimum: 10.0
          title: Tau
          description: The product of two nodes' factors from which they count as linked.
          default: 20
        max_iterations:
          type: integer
          maximum: 100000.0
          minimum: 10.0
          title: Max Iterations
          description: The most gradient steps.
          default: 500
        tolerance:
          type: number
          maximum: 1.0
          minimum: 0.0
          title: Tolerance
          description: The run is half done once 20 steps lower the loss by less than this share.  0 takes all `max_iterations`.
          default: 0.002
        capped_loss:
          type: boolean
          title: Capped Loss
          description: In the second half of the run, give up on edges that are far from being rebuilt, which lowers the errors.
            False keeps the paper's logistic loss throughout.
          default: true
        cells_per_edge:
          type: integer
          maximum: 1024.0
          minimum: 1.0
          title: Cells Per Edge
          description: How many cells of the matrix a step may visit for each edge. More is slower and less noisy.
          default: 8
      additionalProperties: false
      type: object
      title: FastStepParams
      description: Non-negative factors whose product, cut at a threshold, rebuilds the adjacency matrix.
    FastStepSummary:
      properties:
        seconds:
          additionalProperties:
            type: number
          type: object
          title: Seconds
          description: The time that each phase took.
        communities:
          type: integer
          title: Communities
        dimensions:
          additionalProperties:
            type: integer
          type: object
          title: Dimensions
          description: The length of each mode, by role.
        edges:
          type: integer
          title: Edges
        tau:
          type: integer
          title: Tau
        errors:
          type: integer
          title: Errors
          description: 'The cells that are rebuilt wrongly: `missed_edges` plus `false_edges`.'
        missed_edges:
          type: integer
          title: Missed Edges
        false_edges:
          type: integer
          title: False Edges
        loss:
          type: number
          title: Loss
          description: As the last step estimated it.
        iterations:
          type: integer
          title: Iterations
        stopped:
          type: string
          title: Stopped
          description: 'Why it ended: `converged`, `max_iterations` or `no_edges`.'
      additionalProperties: true
      type: object
      required:
      - seconds
      - communities
      - dimensions
      - edges
      - tau
      - errors
      - missed_edges
      - false_edges
      - loss
      - iterations
      - stopped
      title: FastStepSummary
      description: The diagnostics of a `faststep` job.
    Forecast:
      properties:
        rank:
          type: integer
          title: Rank
          description: From 1 within its step.
        step:
          type: integer
          title: Step
          description: How many steps ahead, from 1.
        time:
          anyOf:
          - type: integer
          - type: string
          title: Time
          description: The start of its bucket, or its step.
        source:
          type: string
          title: Source
        target:
          type: string
          title: Target
        score:
          type: number
          title: Score
          description: What the step's relations are ranked by.
        new:
          type: boolean
          title: New
          description: Whether the pair has never been linked.
      type: object
      required:
      - rank
      - step
      - time
      - source
      - target
      - score
      - new
      title: Forecast
      description: A relation that is expected in one step.
    ForecastBacktest:
      properties:
        last_step:
          anyOf:
          - $ref: '#/components/schemas/StepBacktest'
          - type: 'null'
          description: Null if no step can be held back.
        forecast:
          items:
            $ref: '#/components/schemas/StepBacktest'
          type: array
          title: Forecast
          description: Each forecast step that has rows after `until`.
      type: object
      required:
      - last_step
      - forecast
      title: ForecastBacktest
    ForecastBlend:
      properties:
        weights:
          additionalProperties:
            type: number
          type: object
          title: Weights
          description: By signal.
        tuned_on:
          items:
            type: string
          type: array
          title: Tuned On
          description: The times of the steps from which they were learned.
      type: object
      required:
      - weights
      - tuned_on
      title: ForecastBlend
    ForecastComponent:
      properties:
        component:
          type: integer
          title: Component
        trend:
          type: string
          title: Trend
          description: '`rising`, `steady` or `falling`.'
        top:
          additionalProperties:
            items:
              type: string
            type: array
          type: object
          title: Top
          description: The leading ids in each role.
        last:
          type: number
          title: Last
          description: Its value in the last known step.
        next:
          type: number
          title: Next
          description: Its value in the first step ahead.
        smoothing:
          additionalProperties:
            anyOf:
            - type: number
            - type: 'null'
          type: object
          title: Smoothing
          description: The rates `alpha`, `beta` and `gamma`.
      type: object
      required:
      - component
      - trend
      - top
      - last
      - next
      - smoothing
      title: ForecastComponent
    ForecastContext:
      properties:
        kind:
          type: string
          title: Kind
          description: '`symmetric` if it links sources with each other, and else `general`.'
        has_time:
          type: boolean
          title: Has Time
        edges:
          type: integer
          title: Edges
        shared_ids:
          type: integer
          title: Shared Ids
          description: The dataset's sources that it has too.
        weight:
          type: number
          title: Weight
          description: The `context_weight` that was used.
      type: object
      required:
      - kind
      - has_time
      - edges
      - shared_ids
      - weight
      title: ForecastContext
    FraudDelay:
      properties:
        p10_days:
          type: integer
          title: P10 Days
        median_days:
          type: integer
          title: Median Days
        p90_days:
          type: integer
          title: P90 Days
        learned:
          type: boolean
          title: Learned
          description: False if no breach was likely enough to learn from. The days are then a guess.
      type: object
      required:
      - p10_days
      - median_days
      - p90_days
      - learned
      title: FraudDelay
      description: The days (or steps) from exposure to first fraud.
    GraphStats:
      properties:
        rows:
          type: integer
          title: Rows
        skipped_rows:
          type: integer
          title: Skipped Rows
          description: Those that `warnings` names as left out.
        nodes:
          type: integer
          title: Nodes
        labels:
          anyOf:
          - type: integer
          - type: 'null'
          title: Labels
          description: Null without a label column.
        self_loops:
          type: integer
          title: Self Loops
        repeated_edges:
          type: integer
          title: Repeated Edges
          description: Rows with an earlier row's ends, label and time.
        zero_weights:
          anyOf:
          - type: integer
          - type: 'null'
          title: Zero Weights
          description: Null without a weight column.
        negative_weights:
          anyOf:
          - type: integer
          - type: 'null'
          title: Negative Weights
        first_time:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: 'null'
          title: First Time
          description: A time, or a step. Null without a time column.
        last_time:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: 'null'
          title: Last Time
      type: object
      required:
      - rows
      - skipped_rows
      - nodes
      - labels
      - self_loops
      - repeated_edges
      - zero_weights
      - negative_weights
      - first_time
      - last_time
      title: GraphStats
      description: '`rows` and `nodes` count all that was kept, repeats and self-loops included.'
    Health:
      properties:
        status:
          type: string
          const: ok
          title: Status
        release:
          type: string
          title: Release
          description: The release of Cometary that answered.
          examples:
          - 0.1.0
      type: object
      required:
      - status
      - release
      title: Health
    HyComJob:
      properties:
        algorithm:
          type: string
          const: hycom
          title: Algorithm
        dataset:
          type: string
          pattern: ^[^\x00]*$
          title: Dataset
          description: The id of a dataset that is ready.
          examples:
          - data_kfq2m7xw4hz3b6ta
        params:
          $ref: '#/components/schemas/HyComParams'
      additionalProperties: false
      type: object
      required:
      - algorithm
      - dataset
      title: HyComJob
      description: Communities with a tight core and a fringe that hangs on its hubs, chosen by the bits that they save.
    HyComParams:
      properties:
        seed:
          type: integer
          exclusiveMaximum: 4294967296.0
          minimum: 0.0
          title: Seed
          description: The same rows and seed give the same result.
          default: 0
        since:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Since
          description: Leave out rows before this date, time or step.
        until:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Until
          description: Leave out rows after this. A date covers its whole day.
        max_communities:
          anyOf:
          - type: integer
            maximum: 1000000.0
            minimum: 1.0
          - type: 'null'
          title: Max Communities
          description: Stop after this many communities. Null, the default with `memberships`, sets no limit.
          default: 100
        min_edges:
          type: integer
          maximum: 2147483647.0
          minimum: 0.0
          title: Min Edges
          description: The fewest edges in a community, counting both directions. The default with `memberships` is 0.
          default: 10
        memberships:
          anyOf:
          - type: string
            pattern: ^[^\x00]+$
          - type: 'null'
          title: Memberships
          description: 'Fit these groups instead of searching: the id of a bipartite graph dataset, whose source is a node
            and whose target is its group.'
      additionalProperties: false
      type: object
      title: HyComParams
      description: Communities with a tight core and a fringe that hangs on its hubs, chosen by the bits that they save.
    HyComSummary:
      properties:
        seconds:
          additionalProperties:
            type: number
          type: object
          title: Seconds
          description: The time that each phase took.
        communities:
          type: integer
          title: Communities
        bits_saved:
          type: number
          title: Bits Saved
          description: By all communities together.
        nodes:
          type: integer
          title: Nodes
        edges:
          type: integer
          title: Edges
          description: Counting both directions.
        covered_edges:
          type: integer
          title: Covered Edges
          description: Those that lie in a community.
        errors:
          type: integer
          title: Errors
          description: The edges outside every community, and the holes inside any.
        decompositions:
          anyOf:
          - type: integer
          - type: 'null'
          title: Decompositions
          description: 'Without `memberships`: those made to seed communities.'
        groups:
          anyOf:
          - type: integer
          - type: 'null'
          title: Groups
          description: 'With `memberships`: the groups that were fitted.'
        stopped:
          type: string
          title: Stopped
          description: '`max_communities`, `no_edges_left`, `no_hyperbola_saves_bits` or `all_groups_fitted`.'
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: What to beware of in the results.
      additionalProperties: true
      type: object
      required:
      - seconds
      - communities
      - bits_saved
      - nodes
      - edges
      - covered_edges
      - errors
      - stopped
      - warnings
      title: HyComSummary
      description: The diagnostics of a `hycom` job.
    JobView:
      properties:
        id:
          type: string
          title: Id
          examples:
          - job_r5ytc3na7dwe2mxk
        algorithm:
          type: string
          title: Algorithm
          examples:
          - com2
        dataset:
          type: string
          title: Dataset
          description: The dataset's id.
          examples:
          - data_kfq2m7xw4hz3b6ta
        dataset_version:
          type: integer
          title: Dataset Version
          description: The version that was current when the job was submitted.
        related_versions:
          additionalProperties:
            type: integer
          type: object
          title: Related Versions
          description: The same for each dataset that a parameter names.
        monitor:
          anyOf:
          - type: string
          - type: 'null'
          title: Monitor
          description: The monitor whose run this is. Only that can end or delete it.
        params:
          additionalProperties: true
          type: object
          title: Params
          description: The values in force, defaults included.
          examples:
          - max_communities: 50
            seed: 0
        release:
          type: string
          title: Release
          description: The release that ran it, or else the one that accepted it.
          examples:
          - 0.1.0
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
          title: Status
        progress:
          $ref: '#/components/schemas/WorkProgress'
        attempts:
          type: integer
          title: Attempts
          description: How often a worker has started it. One that was stopped cleanly does not count.
        summary:
          anyOf:
          - $ref: '#/components/schemas/BreachScanSummary'
          - $ref: '#/components/schemas/BreachRadarSummary'
          - $ref: '#/components/schemas/Com2Summary'
          - $ref: '#/components/schemas/TeraComSummary'
          - $ref: '#/components/schemas/HyComSummary'
          - $ref: '#/components/schemas/FastStepSummary'
          - $ref: '#/components/schemas/AbacusSummary'
          - $ref: '#/components/schemas/ParafacSummary'
          - $ref: '#/components/schemas/TensorCastSummary'
          - type: 'null'
          title: Summary
          description: The diagnostics of its `algorithm`, once the job has succeeded.
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why it failed, if it did.
        links:
          additionalProperties:
            type: string
          type: object
          title: Links
          description: The address of each result list, once the job has succeeded.
          examples:
          - communities: /v1/jobs/job_r5ytc3na7dwe2mxk/communities
        created_at:
          type: string
          format: date-time
          title: Created At
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Started At
          description: Of the first attempt.
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Finished At
      type: object
      required:
      - id
      - algorithm
      - dataset
      - dataset_version
      - related_versions
      - params
      - release
      - status
      - progress
      - attempts
      - summary
      - error
      - links
      - created_at
      - started_at
      - finished_at
      title: JobView
      description: One run of an algorithm on one version of a dataset.
    LabelActivity:
      properties:
        label:
          type: string
          title: Label
        edges:
          type: integer
          title: Edges
      type: object
      required:
      - label
      - edges
      title: LabelActivity
    LatticeLink:
      properties:
        parent:
          type: integer
          title: Parent
        child:
          type: integer
          title: Child
      type: object
      required:
      - parent
      - child
      title: LatticeLink
      description: Two communities by rank. The parent has fewer items and more nodes.
    Member:
      properties:
        community:
          type: integer
          title: Community
          description: Its rank.
        role:
          type: string
          enum:
          - node
          - source
          - target
          - label
          - time
          title: Role
          description: '`node` where the community has one set of nodes.'
        id:
          type: string
          title: Id
        score:
          type: number
          title: Score
          description: How firmly it belongs, on the algorithm's own scale.
      type: object
      required:
      - community
      - role
      - id
      - score
      title: Member
      description: A node, label or time in a community.
    MisusedMerchant:
      properties:
        merchant:
          type: string
          title: Merchant
          examples:
          - Quick Donate
        use:
          type: string
          enum:
          - testing
          - cash_out
          - risky_customers
          title: Use
          description: '`testing`: thieves try stolen cards there. `cash_out`: they spend there. `risky_customers`: its customers
            always meet more fraud.'
        cards:
          type: integer
          title: Cards
          description: The cards used there.
        fraud_cards:
          type: integer
          title: Fraud Cards
          description: How many of them met fraud.
      type: object
      required:
      - merchant
      - use
      - cards
      - fraud_cards
      title: MisusedMerchant
      description: A merchant whose cards meet much fraud, although they were not stolen there.
    MonitorChange:
      properties:
        algorithm:
          anyOf:
          - type: string
            enum:
            - breachscan
            - breachradar
          - type: 'null'
          title: Algorithm
          description: Another one resets `params` and `case_score`.
        params:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          title: Params
          description: Replaces all the parameters.
        case_score:
          anyOf:
          - type: number
            maximum: 1.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Case Score
          description: 'A row opens a case from this score: 0.5 for breachscan, 0.1 for breachradar.'
      additionalProperties: false
      type: object
      title: MonitorChange
      description: A field that is left out stays as it is.
    MonitorRequest:
      properties:
        name:
          type: string
          maxLength: 64
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]*$
          title: Name
          description: Its address is /v1/monitors/NAME.
          examples:
          - eu-debit
        dataset:
          type: string
          pattern: ^[^\x00]*$
          title: Dataset
          description: The id of a dataset of transactions.
          examples:
          - data_kfq2m7xw4hz3b6ta
        algorithm:
          type: string
          enum:
          - breachscan
          - breachradar
          title: Algorithm
          default: breachscan
        params:
          additionalProperties: true
          type: object
          title: Params
          description: As for a job.
          examples:
          - lookback_days: 180
        case_score:
          anyOf:
          - type: number
            maximum: 1.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Case Score
          description: 'A row opens a case from this score: 0.5 for breachscan, 0.1 for breachradar.'
      additionalProperties: false
      type: object
      required:
      - name
      - dataset
      title: MonitorRequest
      description: What to watch, and how.
    MonitorView:
      properties:
        name:
          type: string
          title: Name
        dataset:
          type: string
          title: Dataset
          description: The dataset's id.
          examples:
          - data_kfq2m7xw4hz3b6ta
        algorithm:
          type: string
          title: Algorithm
        params:
          additionalProperties: true
          type: object
          title: Params
          description: The values in force.
        case_score:
          type: number
          title: Case Score
          description: A row opens a case from this score.
        job:
          anyOf:
          - type: string
          - type: 'null'
          title: Job
          description: The last good run. Its summary and blames are under /v1/jobs.
        dataset_version:
          anyOf:
          - type: integer
          - type: 'null'
          title: Dataset Version
          description: That of the last good run.
        computed_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Computed At
          description: When the last good run ended.
        stale:
          type: boolean
          title: Stale
          description: Whether the dataset or the monitor has changed since the last good run.
        updating:
          type: boolean
          title: Updating
          description: Whether a run is due or under way.
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
          description: Why the last run to end failed, if it did.
        created_at:
          type: string
          format: date-time
          title: Created At
      type: object
      required:
      - name
      - dataset
      - algorithm
      - params
      - case_score
      - job
      - dataset_version
      - computed_at
      - stale
      - updating
      - error
      - created_at
      title: MonitorView
      description: A fraud algorithm that runs again whenever its dataset grows.
    MonitoredCard:
      properties:
        card:
          type: string
          title: Card
          description: Its token, or the hash of its number.
        risk:
          type: number
          title: Risk
          description: Its chance of fraud.
        action:
          type: string
          enum:
          - reissue
          - monitor
          title: Action
          description: By the job's `reissue_rule`.
        poc:
          type: integer
          title: Poc
          description: The rank of the point of compromise most to blame.
        exposed_on:
          anyOf:
          - type: integer
          - type: string
            format: date
          - type: 'null'
          title: Exposed On
          description: The day (or step) of its first visit there in the window. Null in results of earlier releases.
          examples:
          - '2025-02-11'
        case:
          anyOf:
          - type: string
          - type: 'null'
          title: Case
          description: The id of the case most to blame, if there is one.
      type: object
      required:
      - card
      - risk
      - action
      - poc
      - exposed_on
      - case
      title: MonitoredCard
      description: A card at risk in a monitor's run.
    MonitoredPocScore:
      properties:
        level:
          type: string
          enum:
          - terminal
          - merchant
          - chain
          - processor
          title: Level
          description: The kind of place. The field of that name says which.
        merchant:
          anyOf:
          - type: string
          - type: 'null'
          title: Merchant
          description: Null for a chain or processor, and where the dataset names only terminals.
          examples:
          - Corner Fuel
        terminal:
          anyOf:
          - type: string
          - type: 'null'
          title: Terminal
          description: Null at every other level.
          examples:
          - pump 3
        chain:
          anyOf:
          - type: string
          - type: 'null'
          title: Chain
          description: Null at every other level.
          examples:
          - null
        processor:
          anyOf:
          - type: string
          - type: 'null'
          title: Processor
          description: Null at every other level.
          examples:
          - null
        start:
          anyOf:
          - type: integer
          - type: string
            format: date
          title: Start
          description: The first day, or step.
          examples:
          - '2025-02-03'
        end:
          anyOf:
          - type: integer
          - type: string
            format: date
          title: End
          description: The last day, or step.
          examples:
          - '2025-02-16'
        rank:
          type: integer
          title: Rank
          description: From 1, the most suspect.
        score:
          type: number
          title: Score
          description: 'BreachScan: the probability of a breach. BreachRadar: a fraud rate.'
          examples:
          - 0.98
        cards:
          type: integer
          title: Cards
          description: The cards used there in the window.
        fraud_cards:
          type: integer
          title: Fraud Cards
          description: How many of them later met fraud.
        median_delay_days:
          anyOf:
          - type: number
          - type: 'null'
          title: Median Delay Days
          description: The typical days (or steps) from exposure to fraud. Null if not estimated.
          examples:
          - 12.0
        case:
          anyOf:
          - type: string
          - type: 'null'
          title: Case
          description: The id of its case, if it has one.
      type: object
      required:
      - level
      - merchant
      - terminal
      - chain
      - processor
      - start
      - end
      - rank
      - score
      - cards
      - fraud_cards
      - median_delay_days
      - case
      title: MonitoredPocScore
      description: A suspected point of compromise in a monitor's run.
    NewSession:
      properties:
        scope:
          type: string
          enum:
          - read
          - write
          title: Scope
          description: That of the key behind it.
        expires_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Expires At
          description: Null for an API key, which lasts until it is revoked.
        token:
          type: string
          title: Token
          description: 'Send it as `Authorization: Bearer TOKEN`. It is shown only this once.'
      type: object
      required:
      - scope
      - expires_at
      - token
      title: NewSession
    Page_AlgorithmView_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/AlgorithmView'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[AlgorithmView]
    Page_Blame_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Blame'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[Blame]
    Page_CardAtRisk_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/CardAtRisk'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[CardAtRisk]
    Page_CaseView_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/CaseView'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[CaseView]
    Page_CommunityEdge_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/CommunityEdge'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[CommunityEdge]
    Page_Community_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Community'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[Community]
    Page_DatasetView_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/DatasetView'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[DatasetView]
    Page_Edge_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Edge'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[Edge]
    Page_Factor_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Factor'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[Factor]
    Page_Forecast_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Forecast'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[Forecast]
    Page_JobView_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/JobView'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[JobView]
    Page_LatticeLink_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/LatticeLink'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[LatticeLink]
    Page_Member_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Member'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[Member]
    Page_MisusedMerchant_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/MisusedMerchant'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[MisusedMerchant]
    Page_MonitorView_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/MonitorView'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[MonitorView]
    Page_MonitoredCard_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/MonitoredCard'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[MonitoredCard]
    Page_MonitoredPocScore_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/MonitoredPocScore'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[MonitoredPocScore]
    Page_PartView_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/PartView'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[PartView]
    Page_PocScore_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/PocScore'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[PocScore]
    Page_RoleView_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/RoleView'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[RoleView]
    Page_TestedCard_:
      properties:
        items:
          items:
            $ref: '#/components/schemas/TestedCard'
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[TestedCard]
    Page_dict_str__Any__:
      properties:
        items:
          items:
            additionalProperties: true
            type: object
          type: array
          title: Items
        total:
          anyOf:
          - type: integer
          - type: 'null'
          title: Total
          description: The length of the whole list. It may be null under a filter.
        next_page_token:
          type: string
          title: Next Page Token
          description: Empty on the last page.
      type: object
      required:
      - items
      - total
      - next_page_token
      title: Page[dict[str, Any]]
    ParafacJob:
      properties:
        algorithm:
          type: string
          const: parafac
          title: Algorithm
        dataset:
          type: string
          pattern: ^[^\x00]*$
          title: Dataset
          description: The id of a dataset that is ready.
          examples:
          - data_kfq2m7xw4hz3b6ta
        params:
          $ref: '#/components/schemas/ParafacParams'
      additionalProperties: false
      type: object
      required:
      - algorithm
      - dataset
      title: ParafacJob
      description: The heaviest patterns in a graph's weights, or in its counts of repeated rows.
    ParafacParams:
      properties:
        seed:
          type: integer
          exclusiveMaximum: 4294967296.0
          minimum: 0.0
          title: Seed
          description: The same rows and seed give the same result.
          default: 0
        since:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Since
          description: Leave out rows before this date, time or step.
        until:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Until
          description: Leave out rows after this. A date covers its whole day.
        modes:
          anyOf:
          - items:
              type: string
              enum:
              - label
              - time
            type: array
            maxItems: 2
          - type: 'null'
          title: Modes
          description: The modes beside source and target. The default is those that the dataset has; an empty list works
            on the plain matrix.
        bucket:
          anyOf:
          - type: string
            enum:
            - day
            - hour
            - week
            - month
            - year
          - type: 'null'
          title: Bucket
          description: The length of one time step, for dates. The default is a day.
        rank:
          type: integer
          maximum: 100.0
          minimum: 1.0
          title: Rank
          description: The most components. Fewer come back if they explain everything.
          default: 10
        max_iterations:
          type: integer
          maximum: 10000.0
          minimum: 1.0
          title: Max Iterations
          description: Stop after this many iterations, even if the fit still improves.
          default: 100
      additionalProperties: false
      type: object
      title: ParafacParams
      description: The heaviest patterns in a graph's weights, or in its counts of repeated rows.
    ParafacSummary:
      properties:
        seconds:
          additionalProperties:
            type: number
          type: object
          title: Seconds
          description: The time that each phase took.
        communities:
          type: integer
          title: Communities
        dimensions:
          additionalProperties:
            type: integer
          type: object
          title: Dimensions
          description: The length of each mode, by role.
        edges:
          type: integer
          title: Edges
        edge_weight:
          type: number
          title: Edge Weight
          description: Of all edges together.
        fit:
          type: number
          title: Fit
          description: 1 less the squared error over the sum of the squared cells.
        iterations:
          type: integer
          title: Iterations
        stopped:
          type: string
          title: Stopped
          description: 'Why it ended: `converged`, `max_iterations` or `no_edges`.'
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: What to beware of in the results.
      additionalProperties: true
      type: object
      required:
      - seconds
      - communities
      - dimensions
      - edges
      - edge_weight
      - fit
      - iterations
      - stopped
      - warnings
      title: ParafacSummary
      description: The diagnostics of a `parafac` job.
    PartView:
      properties:
        id:
          type: string
          title: Id
        status:
          type: string
          enum:
          - ingesting
          - ready
          - failed
          title: Status
          description: A failed upload adds nothing, and has its cause in `error`.
        progress:
          $ref: '#/components/schemas/WorkProgress'
        columns:
          additionalProperties:
            items:
              type: string
            type: array
          type: object
          title: Columns
          description: The columns read for each role.
        file_columns:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
          title: File Columns
          description: 'Each column of the file as a role would name it: by its header, or else by its position from 1. Null
            until the upload has ended, and if it failed before its columns were known.'
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: What was skipped or guessed.
        error:
          anyOf:
          - $ref: '#/components/schemas/Problem'
          - type: 'null'
        created_at:
          type: string
          format: date-time
          title: Created At
        dataset:
          type: string
          title: Dataset
          description: The dataset's id.
          examples:
          - data_kfq2m7xw4hz3b6ta
        kind:
          type: string
          enum:
          - graph
          - transactions
          - fraud_reports
          title: Kind
        filename:
          anyOf:
          - type: string
          - type: 'null'
          title: Filename
          description: As the client gave it. Card numbers are hidden, except in a graph.
        version:
          anyOf:
          - type: integer
          - type: 'null'
          title: Version
          description: The version of the dataset that this part made.
        rows:
          anyOf:
          - type: integer
          - type: 'null'
          title: Rows
          description: Those kept. Null until it is ready.
        skipped_rows:
          anyOf:
          - type: integer
          - type: 'null'
          title: Skipped Rows
        dry_run:
          type: boolean
          title: Dry Run
          description: A dry run has no `version`, is not listed, and is kept for an hour.
          default: false
        first_rows:
          anyOf:
          - items:
              additionalProperties: true
              type: object
            type: array
          - type: 'null'
          title: First Rows
          description: Up to 10 rows as they were understood, once a dry run is ready.
        dataset_stats:
          anyOf:
          - $ref: '#/components/schemas/GraphStats'
          - $ref: '#/components/schemas/TransactionStats'
          - type: 'null'
          title: Dataset Stats
          description: The `stats` that the dataset would have with this part, once a dry run is ready.
      type: object
      required:
      - id
      - status
      - progress
      - columns
      - warnings
      - error
      - created_at
      - dataset
      - kind
      - version
      - rows
      - skipped_rows
      title: PartView
      description: One file of a dataset. It is taken whole or not at all.
    PocActivity:
      properties:
        days:
          items:
            $ref: '#/components/schemas/ActiveDay'
          type: array
          title: Days
          description: The window, and up to 60 days either side. No day is left out.
        cards_at_risk:
          type: integer
          title: Cards At Risk
          description: The cards without fraud so far for which it is most to blame.
        cards_to_reissue:
          type: integer
          title: Cards To Reissue
          description: How many of those are worth replacing.
      type: object
      required:
      - days
      - cards_at_risk
      - cards_to_reissue
      title: PocActivity
      description: What happened at a point of compromise, as far as its job could know.
    PocScore:
      properties:
        level:
          type: string
          enum:
          - terminal
          - merchant
          - chain
          - processor
          title: Level
          description: The kind of place. The field of that name says which.
        merchant:
          anyOf:
          - type: string
          - type: 'null'
          title: Merchant
          description: Null for a chain or processor, and where the dataset names only terminals.
          examples:
          - Corner Fuel
        terminal:
          anyOf:
          - type: string
          - type: 'null'
          title: Terminal
          description: Null at every other level.
          examples:
          - pump 3
        chain:
          anyOf:
          - type: string
          - type: 'null'
          title: Chain
          description: Null at every other level.
          examples:
          - null
        processor:
          anyOf:
          - type: string
          - type: 'null'
          title: Processor
          description: Null at every other level.
          examples:
          - null
        start:
          anyOf:
          - type: integer
          - type: string
            format: date
          title: Start
          description: The first day, or step.
          examples:
          - '2025-02-03'
        end:
          anyOf:
          - type: integer
          - type: string
            format: date
          title: End
          description: The last day, or step.
          examples:
          - '2025-02-16'
        rank:
          type: integer
          title: Rank
          description: From 1, the most suspect.
        score:
          type: number
          title: Score
          description: 'BreachScan: the probability of a breach. BreachRadar: a fraud rate.'
          examples:
          - 0.98
        cards:
          type: integer
          title: Cards
          description: The cards used there in the window.
        fraud_cards:
          type: integer
          title: Fraud Cards
          description: How many of them later met fraud.
        median_delay_days:
          anyOf:
          - type: number
          - type: 'null'
          title: Median Delay Days
          description: The typical days (or steps) from exposure to fraud. Null if not estimated.
          examples:
          - 12.0
      type: object
      required:
      - level
      - merchant
      - terminal
      - chain
      - processor
      - start
      - end
      - rank
      - score
      - cards
      - fraud_cards
      - median_delay_days
      title: PocScore
      description: A suspected point of compromise.
    Problem:
      properties:
        type:
          type: string
          title: Type
          description: A stable name for the kind of error.
          examples:
          - /problems/invalid-request
        title:
          type: string
          title: Title
          description: The kind of error, for people to read.
          examples:
          - Invalid request
        status:
          type: integer
          title: Status
          description: The HTTP status that goes with it.
          examples:
          - 422
        detail:
          type: string
          title: Detail
          description: The cause and the remedy.
        code:
          type: string
          title: Code
          description: A stable name for the cause, finer than `type`.
          examples:
          - unknown_parameter
        message:
          type: string
          title: Message
          description: '`detail` without `remedies` and advice on requests, for a person at a form.'
        parameter:
          anyOf:
          - type: string
          - type: 'null'
          title: Parameter
          description: The parameter at fault.
          examples:
          - params.since
        line:
          anyOf:
          - type: integer
          - type: 'null'
          title: Line
          description: The file's line at fault, or else its row or record, from 1.
        column:
          anyOf:
          - type: string
          - type: 'null'
          title: Column
          description: The file's column at fault, as `file_columns` names it.
        remedies:
          items:
            $ref: '#/components/schemas/Remedy'
          type: array
          title: Remedies
          description: Changes to the request that may settle it.
      type: object
      required:
      - type
      - title
      - status
      - detail
      - code
      - message
      title: Problem
      description: What went wrong, as RFC 9457 lays it out.
    ProfilePoint:
      properties:
        position:
          type: integer
          title: Position
          description: The place of the id on the axis, from 1.
        id:
          type: string
          title: Id
        value:
          type: number
          title: Value
      type: object
      required:
      - position
      - id
      - value
      title: ProfilePoint
    Readiness:
      properties:
        status:
          type: string
          const: ok
          title: Status
        release:
          type: string
          title: Release
          description: The release of Cometary that answered.
          examples:
          - 0.1.0
        workers:
          additionalProperties:
            type: integer
          type: object
          title: Workers
          description: The live worker processes of each queue.
      type: object
      required:
      - status
      - release
      - workers
      title: Readiness
    ReissueBacktest:
      properties:
        cards_reissued:
          type: integer
          title: Cards Reissued
        later_fraud_cards:
          type: integer
          title: Later Fraud Cards
          description: Those of them that met fraud after `until`.
        fraud_prevented:
          type: number
          title: Fraud Prevented
          description: The amount of that fraud.
        cost:
          type: number
          title: Cost
          description: '`cards_reissued` times `reissue_cost`.'
        net_saving:
          type: number
          title: Net Saving
      type: object
      required:
      - cards_reissued
      - later_fraud_cards
      - fraud_prevented
      - cost
      - net_saving
      title: ReissueBacktest
      description: What reissuing at `until` would have saved.
    Remedy:
      properties:
        parameters:
          items:
            type: string
          type: array
          title: Parameters
          description: Any one of these will do.
          examples:
          - - header
        values:
          items:
            type: string
          type: array
          title: Values
          description: Those to choose from. Empty if there is no shortlist.
          examples:
          - - 'false'
        leave_out:
          type: boolean
          title: Leave Out
          description: Whether to leave the parameter out, and not to give it.
        when:
          anyOf:
          - type: string
          - type: 'null'
          title: When
          description: When it applies, to open a sentence.
          examples:
          - If that row is data
        note:
          anyOf:
          - type: string
          - type: 'null'
          title: Note
          description: What kind of value to give, to end a sentence.
      type: object
      required:
      - parameters
      - values
      - leave_out
      - when
      - note
      title: Remedy
      description: A change to the request's parameters that may settle an error. A client with a form can word it itself.
    ReportLag:
      properties:
        median_days:
          type: number
          title: Median Days
        p90_days:
          type: number
          title: P90 Days
      type: object
      required:
      - median_days
      - p90_days
      title: ReportLag
      description: The days (or steps) from a fraud to its report.
    RoleProfile:
      properties:
        role:
          type: string
          enum:
          - node
          - source
          - target
          - label
          - time
          - context
          title: Role
        ids:
          type: integer
          title: Ids
          description: 'The length of the axis: the ids with a value in any component, in sorted order.'
        per_bin:
          type: integer
          title: Per Bin
          description: Above 1, each run of this many ids gives only its largest value.
        points:
          items:
            $ref: '#/components/schemas/ProfilePoint'
          type: array
          title: Points
          description: Along the axis. Zeros are left out.
      type: object
      required:
      - role
      - ids
      - per_bin
      - points
      title: RoleProfile
    RoleView:
      properties:
        table:
          type: string
          enum:
          - graph
          - transactions
          - fraud_reports
          title: Table
        name:
          type: string
          title: Name
          description: The query parameter that names its column in an upload.
          examples:
          - merchant
        type:
          type: string
          enum:
          - id
          - time
          - number
          - flag
          - response
          title: Type
        need:
          type: string
          enum:
          - required
          - alternative
          - optional
          - supplementary
          title: Need
          description: A table needs at least one of its `alternative` roles. Each part may have or lack a `supplementary`
            one, which never fails an upload unless it was named.
        description:
          type: string
          title: Description
      type: object
      required:
      - table
      - name
      - type
      - need
      - description
      title: RoleView
      description: A role that a column can play in one kind of table.
    ScorePoint:
      properties:
        dataset_version:
          type: integer
          title: Dataset Version
        computed_at:
          type: string
          format: date-time
          title: Computed At
        score:
          type: number
          title: Score
        start:
          anyOf:
          - type: integer
          - type: string
            format: date
          title: Start
        end:
          anyOf:
          - type: integer
          - type: string
            format: date
          title: End
      type: object
      required:
      - dataset_version
      - computed_at
      - score
      - start
      - end
      title: ScorePoint
      description: A case as one run saw it.
    SessionView:
      properties:
        scope:
          type: string
          enum:
          - read
          - write
          title: Scope
          description: That of the key behind it.
        expires_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Expires At
          description: Null for an API key, which lasts until it is revoked.
      type: object
      required:
      - scope
      - expires_at
      title: SessionView
    StepBacktest:
      properties:
        step:
          anyOf:
          - type: integer
          - type: 'null'
          title: Step
          description: How many steps ahead it is, if it was forecast.
        time:
          type: string
          title: Time
        k:
          type: integer
          title: K
          description: The pairs that each ranking listed.
        true_pairs:
          anyOf:
          - type: integer
          - type: 'null'
          title: True Pairs
          description: All that came true between known ids.
        precision:
          additionalProperties:
            type: number
          type: object
          title: Precision
          description: By ranking.
      type: object
      required:
      - time
      - k
      - precision
      title: StepBacktest
      description: How each ranking did on a step whose links are known.
    TensorCastJob:
      properties:
        algorithm:
          type: string
          const: tensorcast
          title: Algorithm
        dataset:
          type: string
          pattern: ^[^\x00]*$
          title: Dataset
          description: The id of a dataset that is ready.
          examples:
          - data_kfq2m7xw4hz3b6ta
        params:
          $ref: '#/components/schemas/TensorCastParams'
      additionalProperties: false
      type: object
      required:
      - algorithm
      - dataset
      title: TensorCastJob
      description: The pairs most likely to be linked in the next time steps.
    TensorCastParams:
      properties:
        seed:
          type: integer
          exclusiveMaximum: 4294967296.0
          minimum: 0.0
          title: Seed
          description: The same rows and seed give the same result.
          default: 0
        since:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Since
          description: Leave out rows before this date, time or step.
        until:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Until
          description: Leave out rows after this. A date covers its whole day.
        rank:
          type: integer
          maximum: 100.0
          minimum: 1.0
          title: Rank
          description: The most components in the factorisation.
          default: 10
        k:
          type: integer
          maximum: 1000000.0
          minimum: 1.0
          title: K
          description: How many pairs to list for each step.
          default: 1000
        steps:
          type: integer
          maximum: 1000.0
          minimum: 1.0
          title: Steps
          description: How many time steps to forecast.
          default: 1
        context:
          anyOf:
          - type: string
            pattern: ^[^\x00]+$
          - type: 'null'
          title: Context
          description: The id of a second graph, with or without time, that links this one's sources with each other or with
            anything else.
        context_weight:
          anyOf:
          - type: number
            maximum: 1000000.0
            minimum: 0.0
          - type: 'null'
          title: Context Weight
          description: How much an error in the context counts in the factorisation, beside one in the dataset. The default
            makes both graphs count equally.
        relations:
          type: string
          enum:
          - all
          - new
          - ending
          title: Relations
          description: '`all`: any pair. `new`: pairs that were never linked. `ending`: pairs of the last step that are least
            likely to be linked again.'
          default: all
        smoothing:
          type: string
          enum:
          - holt
          - holt_winters
          title: Smoothing
          description: '`holt` follows each component''s level and trend. `holt_winters` adds a season.'
          default: holt
        season:
          anyOf:
          - type: integer
            maximum: 1000.0
            minimum: 2.0
          - type: 'null'
          title: Season
          description: The steps in one season, for `holt_winters`. The default is 24 hours, 7 days, 52 weeks or 12 months.
        ranking:
          type: string
          enum:
          - blend
          - factors
          title: Ranking
          description: '`factors` ranks by the factorisation alone. `blend` adds recency, popularity and the context''s neighbours,
            with weights learned from the last known steps.'
          default: blend
        max_iterations:
          type: integer
          maximum: 10000.0
          minimum: 1.0
          title: Max Iterations
          description: Stop a factorisation after this many iterations, even if it still improves.
          default: 50
        bucket:
          anyOf:
          - type: string
            enum:
            - day
            - hour
            - week
            - month
            - year
          - type: 'null'
          title: Bucket
          description: The length of one time step, for dates. The default is a day.
      additionalProperties: false
      type: object
      title: TensorCastParams
      description: The pairs most likely to be linked in the next time steps.
    TensorCastSummary:
      properties:
        seconds:
          additionalProperties:
            type: number
          type: object
          title: Seconds
          description: The time that each phase took.
        dimensions:
          additionalProperties:
            type: integer
          type: object
          title: Dimensions
          description: The length of each mode, by role.
        first_time:
          type: string
          title: First Time
        last_time:
          type: string
          title: Last Time
        edges:
          type: integer
          title: Edges
        context:
          anyOf:
          - $ref: '#/components/schemas/ForecastContext'
          - type: 'null'
        fit:
          type: number
          title: Fit
          description: The share of the dataset's tensor that is explained.
        objective:
          items:
            type: number
          type: array
          title: Objective
          description: The coupled error after each iteration.
        iterations:
          type: integer
          title: Iterations
        stopped:
          type: string
          title: Stopped
          description: 'Why it ended: `converged` or `max_iterations`.'
        blend:
          $ref: '#/components/schemas/ForecastBlend'
        backtest:
          $ref: '#/components/schemas/ForecastBacktest'
        components:
          items:
            $ref: '#/components/schemas/ForecastComponent'
          type: array
          title: Components
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: What to beware of in the results.
      additionalProperties: true
      type: object
      required:
      - seconds
      - dimensions
      - first_time
      - last_time
      - edges
      - context
      - fit
      - objective
      - iterations
      - stopped
      - blend
      - backtest
      - components
      - warnings
      title: TensorCastSummary
      description: The diagnostics of a `tensorcast` job.
    TeraComJob:
      properties:
        algorithm:
          type: string
          const: teracom
          title: Algorithm
        dataset:
          type: string
          pattern: ^[^\x00]*$
          title: Dataset
          description: The id of a dataset that is ready.
          examples:
          - data_kfq2m7xw4hz3b6ta
        params:
          $ref: '#/components/schemas/TeraComParams'
      additionalProperties: false
      type: object
      required:
      - algorithm
      - dataset
      title: TeraComJob
      description: Large, loose groups of edges, peeled off one rank-1 decomposition at a time.
    TeraComParams:
      properties:
        seed:
          type: integer
          exclusiveMaximum: 4294967296.0
          minimum: 0.0
          title: Seed
          description: The same rows and seed give the same result.
          default: 0
        since:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Since
          description: Leave out rows before this date, time or step.
        until:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: string
            format: date
          - type: 'null'
          title: Until
          description: Leave out rows after this. A date covers its whole day.
        modes:
          anyOf:
          - items:
              type: string
              enum:
              - label
              - time
            type: array
            maxItems: 2
          - type: 'null'
          title: Modes
          description: The modes beside source and target. The default is the label, or the time if there is no label; an
            empty list works on the plain matrix.
        bucket:
          anyOf:
          - type: string
            enum:
            - day
            - hour
            - week
            - month
            - year
          - type: 'null'
          title: Bucket
          description: The length of one time step, for dates. The default is a day.
        max_communities:
          type: integer
          maximum: 10000.0
          minimum: 1.0
          title: Max Communities
          description: Stop after this many communities.
          default: 10
        iterations:
          type: integer
          maximum: 1000.0
          minimum: 1.0
          title: Iterations
          description: Sweeps of the rank-1 decomposition for each community.
          default: 20
        threshold:
          type: number
          maximum: 1000.0
          minimum: 0.001
          title: Threshold
          description: The score that a member needs, as a multiple of its mode's mean. Less gives larger communities.
          default: 1.0
        engine:
          type: string
          enum:
          - local
          - spark
          title: Engine
          description: 'Where the job runs: on the worker itself, or on the Spark cluster that the service is set to.'
          default: local
      additionalProperties: false
      type: object
      title: TeraComParams
      description: Large, loose groups of edges, peeled off one rank-1 decomposition at a time.
    TeraComSummary:
      properties:
        seconds:
          additionalProperties:
            type: number
          type: object
          title: Seconds
          description: The time that each phase took.
        communities:
          type: integer
          title: Communities
        dimensions:
          additionalProperties:
            type: integer
          type: object
          title: Dimensions
          description: The length of each mode, by role.
        edges:
          type: integer
          title: Edges
        covered_edges:
          type: integer
          title: Covered Edges
          description: Those that lie in a community.
        sweeps:
          type: integer
          title: Sweeps
          description: Of all the communities' decompositions together.
        converged:
          type: boolean
          title: Converged
          description: Whether every one of those settled.
        stopped:
          type: string
          title: Stopped
          description: 'Why it ended: `max_communities`, `no_edges_left` or `no_edge_reaches_threshold`.'
      additionalProperties: true
      type: object
      required:
      - seconds
      - communities
      - dimensions
      - edges
      - covered_edges
      - sweeps
      - converged
      - stopped
      title: TeraComSummary
      description: The diagnostics of a `teracom` job.
    TestedCard:
      properties:
        card:
          type: string
          title: Card
          description: Its token, or the hash of its number.
        merchant:
          type: string
          title: Merchant
          description: Where it was tested.
          examples:
          - Quick Donate
        time:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          title: Time
          description: When, in UTC, or the step.
          examples:
          - '2025-03-02T04:17:09Z'
        risk:
          type: number
          title: Risk
          description: Its chance of fraud.
        action:
          type: string
          enum:
          - reissue
          - monitor
          title: Action
          description: By the job's `reissue_rule`.
      type: object
      required:
      - card
      - merchant
      - time
      - risk
      - action
      title: TestedCard
      description: A card with no fraud so far that thieves appear to have tested.
    TimeActivity:
      properties:
        time:
          anyOf:
          - type: string
          - type: integer
          title: Time
          description: The start of its bucket, or its step.
        edges:
          type: integer
          title: Edges
      type: object
      required:
      - time
      - edges
      title: TimeActivity
    TransactionStats:
      properties:
        rows:
          type: integer
          title: Rows
        skipped_rows:
          type: integer
          title: Skipped Rows
          description: Those that `warnings` names as left out.
        cards:
          type: integer
          title: Cards
        merchants:
          anyOf:
          - type: integer
          - type: 'null'
          title: Merchants
        terminals:
          anyOf:
          - type: integer
          - type: 'null'
          title: Terminals
        fraud_cards:
          type: integer
          title: Fraud Cards
          description: Cards with a fraudulent row or a fraud report.
        total_amount:
          anyOf:
          - type: number
          - type: 'null'
          title: Total Amount
        first_time:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: 'null'
          title: First Time
        last_time:
          anyOf:
          - type: integer
          - type: string
            format: date-time
          - type: 'null'
          title: Last Time
      type: object
      required:
      - rows
      - skipped_rows
      - cards
      - merchants
      - terminals
      - fraud_cards
      - total_amount
      - first_time
      - last_time
      title: TransactionStats
      description: Counts over all parts. A figure is null where the dataset lacks its column.
    Trend:
      properties:
        component:
          type: integer
          title: Component
        history:
          items:
            $ref: '#/components/schemas/TrendPoint'
          type: array
          title: History
        forecast:
          items:
            $ref: '#/components/schemas/TrendPoint'
          type: array
          title: Forecast
      type: object
      required:
      - component
      - history
      - forecast
      title: Trend
      description: How strong a component was in each step, and is expected to be. No step is left out.
    TrendPoint:
      properties:
        time:
          anyOf:
          - type: integer
          - type: string
          title: Time
          description: The start of its bucket, or its step.
        value:
          type: number
          title: Value
      type: object
      required:
      - time
      - value
      title: TrendPoint
    WorkProgress:
      properties:
        fraction:
          type: number
          maximum: 1.0
          minimum: 0.0
          title: Fraction
          description: From 0 to 1. It starts again with each attempt.
        phase:
          type: string
          title: Phase
          description: What is being done, for people to read.
          examples:
          - community 20 of 50
      type: object
      required:
      - fraction
      - phase
      title: WorkProgress
  securitySchemes:
    ApiKey:
      type: http
      scheme: bearer
tags:
- name: datasets
  description: Graphs and card transactions. A dataset grows by parts, each of which raises its version.
- name: jobs
  description: Runs of an algorithm on a dataset, alone or in batches.
- name: fraud results
  description: Where cards were stolen, and which are at risk. From BreachScan, BreachRadar.
- name: community results
  description: Communities, with their members and edges. From Com2, TeraCom, HyCoM-FIT, FastStep, ABACUS, Weighted components.
- name: factors
  description: The components of a factorisation. From FastStep, Weighted components, TensorCast.
- name: forecasts
  description: The links that are expected. From TensorCast.
- name: monitors
  description: Fraud results that stay current at a fixed address, and the cases that analysts work.
- name: sessions
  description: Tokens that stand in for a key in a browser.
- name: health
  description: For load balancers and Prometheus.
