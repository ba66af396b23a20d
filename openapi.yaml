openapi: 3.1.0
info:
  title: cloche
  version: 0.1.0
  summary: Runs C in a sandbox, on a machine that counts every cycle.
  description: >
    Every run that was attempted answers 200, whatever the program did. A request that cannot be
    attempted gets `application/problem+json`, whose `detail` names the field and the cause.
    Every reply has an `X-Request-Id`, which is the request's own if it sent a plain one.
  license: {name: MIT, identifier: MIT}
servers:
  - url: /
security:
  - {}
  - token: []
tags:
  - {name: run, description: Running programs.}
  - {name: judge, description: Judging a program on tests.}
  - {name: jobs, description: "Runs and judgings that were queued with `Prefer: respond-async`."}
  - {name: judge0, description: "The routes of Judge0 1.13.1, for C."}
  - {name: piston, description: "The routes of Piston's API, version 2, for C."}
  - {name: service, description: The state and limits of the service.}
paths:
  /run:
    post:
      tags: [run]
      operationId: run
      summary: Compile and run a program
      description: >
        The body is JSON when its type says so or when it starts with `{`, a form when it is one,
        and otherwise the source itself. Any field can also go in the query or a form, with dots
        for nesting (`limits.cycles=1000`, `defines.N=5`, `trace.level=instruction`) and `args`
        repeated.
      parameters:
        - {$ref: "#/components/parameters/Prefer"}
        - {name: check, in: query, schema: {type: boolean}, description: The field of that name.}
        - {name: language, in: query, schema: {$ref: "#/components/schemas/Language"}, description: The field of that name.}
        - {name: stdin, in: query, schema: {type: string}, description: The field of that name.}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/RunRequest"}
            example:
              source: |
                #include <stdio.h>
                int main(void) { int a, b; scanf("%d %d", &a, &b); printf("%d\n", a + b); }
              stdin: 1 2
          text/plain:
            schema: {type: string, description: The source.}
            example: "int main(void) { return 3; }"
          multipart/form-data:
            schema:
              type: object
              properties:
                source: {type: string, format: binary}
                stdin: {type: string, format: binary}
                files: {type: array, items: {type: string, format: binary}, description: Named by their file names.}
      responses:
        "200":
          description: >
            The run was attempted. With `Accept: text/plain`, the body is the program's stdout and
            stderr in the order written, then any diagnostics, listing, trace, profile and fault.
          headers:
            X-Cloche-Status: {schema: {$ref: "#/components/schemas/Status"}}
            X-Cloche-Exit-Code: {schema: {type: integer}, description: Only with the status `exited`.}
            X-Cloche-Cycles: {schema: {type: integer}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/RunResult"}
            text/plain:
              schema: {type: string}
        "202": {$ref: "#/components/responses/JobAccepted"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/Compressed"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /health:
    get:
      tags: [service]
      operationId: health
      summary: Say whether programs can be run
      description: Answers at once, however busy the workers are.
      security: []
      responses:
        "200":
          description: Programs can be run.
          content:
            application/json:
              schema:
                type: object
                required: [status]
                properties:
                  status: {const: ok}
        "503": {$ref: "#/components/responses/Unavailable"}
  /info:
    get:
      tags: [service]
      operationId: info
      summary: Get the version, languages and limits
      responses:
        "200":
          description: What this service offers.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Info"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
  /metrics:
    get:
      tags: [service]
      operationId: metrics
      summary: Get Prometheus metrics
      responses:
        "200":
          description: Prometheus's text format, version 0.0.4.
          content:
            text/plain:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
  /lessons:
    get:
      tags: [service]
      operationId: lessons
      summary: Get the tutorial's lessons
      description: The built-in lessons and those of `--lessons`, as Markdown, in no set order.
      security: []
      responses:
        "200":
          description: One entry for each file, with its text or the reason why it has none.
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  required: [name]
                  properties:
                    name: {type: string}
                    text: {type: string}
                    error: {type: string}
  /openapi.yaml:
    get:
      tags: [service]
      operationId: openapi
      summary: Get this document
      security: []
      responses:
        "200":
          description: The document.
          content:
            application/yaml:
              schema: {type: string}
  /judge:
    post:
      tags: [judge]
      operationId: judge
      summary: Compile a program once and judge it on tests
      parameters:
        - {$ref: "#/components/parameters/Prefer"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/JudgeRequest"}
            example:
              source: |
                #include <stdio.h>
                int main(void) { int a, b; scanf("%d %d", &a, &b); printf("%d\n", a + b); }
              tests:
                - {stdin: 1 2, expected_stdout: "3"}
                - {stdin: 2 2, expected_stdout: "5"}
      responses:
        "200":
          description: The submission was judged, whatever the verdict.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/JudgeResult"}
        "202": {$ref: "#/components/responses/JobAccepted"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/Compressed"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /jobs/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: string, format: uuid}}
    get:
      tags: [jobs]
      operationId: getJob
      summary: Get a job's state and result
      parameters:
        - {name: wait, in: query, schema: {type: number, minimum: 0}, description: "Seconds to wait for the job to be done. More than 60 counts as 60."}
      responses:
        "200":
          description: The job.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      tags: [jobs]
      operationId: deleteJob
      summary: Remove a job, ending its run
      responses:
        "204":
          description: The job is gone.
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "429": {$ref: "#/components/responses/TooManyRequests"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /submissions:
    post:
      tags: [judge0]
      operationId: createSubmission
      summary: Create a submission
      security: [{}, {token: []}, {judge0Token: []}]
      parameters:
        - {name: wait, in: query, schema: {type: boolean}, description: Run it now and answer with the result.}
        - {$ref: "#/components/parameters/Judge0Base64"}
        - {$ref: "#/components/parameters/Judge0Fields"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Judge0Request"}
            example: {source_code: "int main(void) { return 0; }", language_id: 50}
          application/x-www-form-urlencoded:
            schema: {$ref: "#/components/schemas/Judge0Request"}
      responses:
        "201":
          description: Its token or, with `wait=true`, its result.
          content:
            application/json:
              schema:
                anyOf:
                  - {$ref: "#/components/schemas/Judge0Submission"}
                  - {$ref: "#/components/schemas/Judge0Error"}
        "422":
          description: The submission is invalid.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Judge0Invalid"}
        "400": {$ref: "#/components/responses/Judge0Error"}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "403": {$ref: "#/components/responses/Judge0Denied"}
        "413": {$ref: "#/components/responses/Judge0Error"}
        "415": {$ref: "#/components/responses/Judge0Error"}
        "429": {$ref: "#/components/responses/Judge0Error"}
        "503": {$ref: "#/components/responses/Judge0Error"}
    get:
      tags: [judge0]
      operationId: listSubmissions
      summary: List submissions, newest first
      security: [{}, {token: []}, {judge0Token: []}]
      parameters:
        - {$ref: "#/components/parameters/Judge0Admin"}
        - {name: page, in: query, schema: {type: integer, minimum: 1, default: 1}}
        - {name: per_page, in: query, schema: {type: integer, minimum: 0, maximum: 1000, default: 20}}
        - {$ref: "#/components/parameters/Judge0Base64"}
        - {$ref: "#/components/parameters/Judge0Fields"}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Judge0Submissions"}
        "400": {$ref: "#/components/responses/Judge0Error"}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "403": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
        "503": {$ref: "#/components/responses/Judge0Error"}
  /submissions/batch:
    post:
      tags: [judge0]
      operationId: createSubmissions
      summary: Create up to 20 submissions
      security: [{}, {token: []}, {judge0Token: []}]
      parameters:
        - {$ref: "#/components/parameters/Judge0Base64"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Judge0Batch"}
            example: {submissions: [{source_code: "int main(void) { return 0; }", language_id: 50}]}
      responses:
        "201":
          description: For each submission in order, its token or its errors.
          content:
            application/json:
              schema: {type: array, items: {anyOf: [{$ref: "#/components/schemas/Judge0Submission"}, {$ref: "#/components/schemas/Judge0Invalid"}]}}
        "422":
          description: None is valid.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Judge0Invalid"}}
        "400": {$ref: "#/components/responses/Judge0Error"}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "403": {$ref: "#/components/responses/Judge0Denied"}
        "413": {$ref: "#/components/responses/Judge0Error"}
        "415": {$ref: "#/components/responses/Judge0Error"}
        "429": {$ref: "#/components/responses/Judge0Error"}
        "503": {$ref: "#/components/responses/Judge0Error"}
    get:
      tags: [judge0]
      operationId: getSubmissions
      summary: Get up to 20 submissions
      security: [{}, {token: []}, {judge0Token: []}]
      parameters:
        - {name: tokens, in: query, required: true, schema: {type: string}, description: Separated by commas.}
        - {$ref: "#/components/parameters/Judge0Base64"}
        - {$ref: "#/components/parameters/Judge0Fields"}
      responses:
        "200":
          description: The submissions, with null for an unknown token.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Judge0Submissions"}
        "400": {$ref: "#/components/responses/Judge0Error"}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
        "503": {$ref: "#/components/responses/Judge0Error"}
  /submissions/{token}:
    parameters:
      - {name: token, in: path, required: true, schema: {type: string, format: uuid}}
    get:
      tags: [judge0]
      operationId: getSubmission
      summary: Get a submission
      security: [{}, {token: []}, {judge0Token: []}]
      parameters:
        - {$ref: "#/components/parameters/Judge0Base64"}
        - {$ref: "#/components/parameters/Judge0Fields"}
      responses:
        "200":
          description: The submission.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Judge0Submission"}
        "400": {$ref: "#/components/responses/Judge0Error"}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "404": {$ref: "#/components/responses/Judge0Error"}
        "429": {$ref: "#/components/responses/Judge0Error"}
        "503": {$ref: "#/components/responses/Judge0Error"}
    delete:
      tags: [judge0]
      operationId: deleteSubmission
      summary: Delete a finished submission
      security: [{}, {token: []}, {judge0Token: []}]
      parameters:
        - {$ref: "#/components/parameters/Judge0Admin"}
        - {$ref: "#/components/parameters/Judge0Fields"}
      responses:
        "200":
          description: What was deleted, in base64.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Judge0Submission"}
        "400": {$ref: "#/components/responses/Judge0Error"}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "403": {$ref: "#/components/responses/Judge0Denied"}
        "404": {$ref: "#/components/responses/Judge0Error"}
        "429": {$ref: "#/components/responses/Judge0Error"}
        "503": {$ref: "#/components/responses/Judge0Error"}
  /languages:
    get:
      tags: [judge0]
      operationId: listLanguages
      summary: List the language ids, all of which are C
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: The list.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Judge0Language"}}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /languages/all:
    get:
      tags: [judge0]
      operationId: listAllLanguages
      summary: List the language ids with `is_archived`
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: The list.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Judge0Language"}}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /languages/{id}:
    get:
      tags: [judge0]
      operationId: getLanguage
      summary: Get one language
      security: [{}, {token: []}, {judge0Token: []}]
      parameters:
        - {name: id, in: path, required: true, schema: {type: integer}, example: 50}
      responses:
        "200":
          description: One language.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Judge0Language"}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "404": {$ref: "#/components/responses/Judge0Error"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /statuses:
    get:
      tags: [judge0]
      operationId: listStatuses
      summary: List the statuses
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: The list.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Judge0Status"}}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /config_info:
    get:
      tags: [judge0]
      operationId: getConfigInfo
      summary: Get the defaults, maxima and switches
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: The defaults, maxima and switches.
          content:
            application/json:
              schema: {type: object, minProperties: 39, additionalProperties: {type: [boolean, number, array]}}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /system_info:
    get:
      tags: [judge0]
      operationId: getSystemInfo
      summary: Get the architecture, workers and memory
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: The architecture, workers and memory.
          content:
            application/json:
              schema: {type: object, additionalProperties: {type: string}}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /statistics:
    get:
      tags: [judge0]
      operationId: getStatistics
      summary: Get counts of the stored submissions
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: Counts of the stored submissions.
          content:
            application/json:
              schema: {type: object, required: [created_at, cached_until, submissions, languages, statuses, database]}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
        "503": {$ref: "#/components/responses/Judge0Error"}
  /about:
    get:
      tags: [judge0]
      operationId: getAbout
      summary: Get the version of Judge0 that these routes follow
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: The version of Judge0 that these routes follow.
          content:
            application/json:
              schema: {type: object, required: [version, homepage, source_code, maintainer], additionalProperties: {type: string}}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /version:
    get:
      tags: [judge0]
      operationId: getVersion
      summary: Get that version as text
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: That version as text.
          content:
            text/plain:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /license:
    get:
      tags: [judge0]
      operationId: getLicense
      summary: Get cloche's licence
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: Cloche's licence.
          content:
            text/plain:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /isolate:
    get:
      tags: [judge0]
      operationId: getIsolate
      summary: Get a line about the sandbox
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: A line about the sandbox.
          content:
            text/plain:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /workers:
    get:
      tags: [judge0]
      operationId: getWorkers
      summary: Get the queue's length and this replica's workers
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: The queue's length and this replica's workers.
          content:
            application/json:
              schema: {type: array, items: {type: object, required: [queue, size, available, idle, working, paused, failed]}}
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /authenticate:
    post:
      tags: [judge0]
      operationId: authenticate
      summary: Check a token
      security: [{}, {token: []}, {judge0Token: []}]
      responses:
        "200":
          description: The token is right, or none is needed.
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "403": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /authorize:
    post:
      tags: [judge0]
      operationId: authorize
      summary: Check the admin token
      security: [{}, {token: []}, {judge0Token: []}]
      parameters:
        - {$ref: "#/components/parameters/Judge0Admin"}
      responses:
        "200":
          description: It is right.
        "401": {$ref: "#/components/responses/Judge0Denied"}
        "403": {$ref: "#/components/responses/Judge0Denied"}
        "429": {$ref: "#/components/responses/Judge0Error"}
  /api/v2/runtimes:
    get:
      tags: [piston]
      operationId: listRuntimes
      summary: List the runtimes
      responses:
        "200":
          description: C alone.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/PistonRuntime"}}
        "401": {$ref: "#/components/responses/PistonError"}
        "429": {$ref: "#/components/responses/PistonError"}
  /api/v2/execute:
    post:
      tags: [piston]
      operationId: execute
      summary: Compile and run a program
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PistonRequest"}
            example: {language: c, version: "*", files: [{content: "int main(void) { return 0; }"}]}
      responses:
        "200":
          description: The run was attempted.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/PistonResult"}
        "400": {$ref: "#/components/responses/PistonError"}
        "401": {$ref: "#/components/responses/PistonError"}
        "403": {$ref: "#/components/responses/PistonError"}
        "413": {$ref: "#/components/responses/PistonError"}
        "415": {$ref: "#/components/responses/PistonError"}
        "429": {$ref: "#/components/responses/PistonError"}
        "503": {$ref: "#/components/responses/PistonError"}
  /api/v2/piston/runtimes:
    get:
      tags: [piston]
      operationId: listRuntimesPublic
      summary: List the runtimes, under the public service's prefix
      responses:
        "200":
          description: C alone.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/PistonRuntime"}}
        "401": {$ref: "#/components/responses/PistonError"}
        "429": {$ref: "#/components/responses/PistonError"}
  /api/v2/piston/execute:
    post:
      tags: [piston]
      operationId: executePublic
      summary: Compile and run a program, under the public service's prefix
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PistonRequest"}
            example: {language: c, version: "*", files: [{content: "int main(void) { return 0; }"}]}
      responses:
        "200":
          description: The run was attempted.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/PistonResult"}
        "400": {$ref: "#/components/responses/PistonError"}
        "401": {$ref: "#/components/responses/PistonError"}
        "403": {$ref: "#/components/responses/PistonError"}
        "413": {$ref: "#/components/responses/PistonError"}
        "415": {$ref: "#/components/responses/PistonError"}
        "429": {$ref: "#/components/responses/PistonError"}
        "503": {$ref: "#/components/responses/PistonError"}
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed when the service was started with `--token` or `--token-file`.
    judge0Token:
      type: apiKey
      in: header
      name: X-Auth-Token
      description: The same tokens, as Judge0's clients send them. It may also be in the query.
  parameters:
    Prefer:
      name: Prefer
      in: header
      schema: {enum: [respond-async]}
      description: Store the request as a job and answer 202 once it is on disk.
    Judge0Base64: {name: base64_encoded, in: query, schema: {type: boolean, default: false}, description: Texts are in base64.}
    Judge0Fields: {name: fields, in: query, schema: {type: string}, description: "Names separated by commas, or `*`."}
    Judge0Admin: {name: X-Auth-User, in: header, required: true, schema: {type: string}, description: "The service's `--admin-token`."}
  responses:
    JobAccepted:
      description: The job is on disk.
      headers:
        Location: {required: true, schema: {type: string}, description: "`/jobs/ID`"}
      content:
        application/json:
          schema:
            type: object
            required: [id]
            properties:
              id: {type: string, format: uuid}
    Judge0Denied:
      description: A token is missing or wrong, or a browser's origin is not allowed. There is no body.
    Judge0Error:
      description: The request cannot be attempted.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Judge0Error"}
    PistonError:
      description: The request cannot be attempted.
      content:
        application/json:
          schema:
            type: object
            required: [message]
            additionalProperties: false
            properties:
              message: {type: string}
    BadRequest:
      description: The body is malformed, or a field is unknown, of the wrong kind or out of range.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Unauthorized:
      description: The token is missing or wrong.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Forbidden:
      description: A browser sent this for a page whose origin is not allowed.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    NotFound:
      description: There is no such thing.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    TooLarge:
      description: The body or the source is past its limit.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Compressed:
      description: The body has a `Content-Encoding`.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    TooManyRequests:
      description: The token or address has passed its rate limit.
      headers:
        Retry-After: {required: true, schema: {type: integer}, description: Seconds to wait.}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Unavailable:
      description: The queue is full, memory is short, or the service is stopping.
      headers:
        Retry-After: {required: true, schema: {type: integer}, description: Seconds to wait.}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
  schemas:
    Problem:
      type: object
      description: RFC 9457.
      required: [type, title, status, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
    Language:
      enum: [c, minic, asm, bytecode, carp, minivm]
      # Not `default`, which viewers put in the query, where it clashes with the body's own.
      description: By default `c`.
    RunRequest:
      $ref: "#/components/schemas/RunFields"
      unevaluatedProperties: false
    RunFields:
      type: object
      description: A null field counts as absent.
      properties:
        source: {type: string, description: "The program, named `main.c`. Optional when `files` has the sources."}
        source_base64: {type: string, contentEncoding: base64}
        language: {$ref: "#/components/schemas/Language"}
        stdin: {type: string, default: ""}
        stdin_base64: {type: string, contentEncoding: base64}
        args: {type: array, maxItems: 4096, items: {type: string}, description: "From `argv[1]` on."}
        files:
          type: array
          description: All can be opened and included.
          items:
            type: object
            required: [name]
            additionalProperties: false
            properties:
              name: {type: string, minLength: 1, maxLength: 255, description: A relative path.}
              content: {type: string}
              content_base64: {type: string, contentEncoding: base64}
              compile: {type: boolean, description: "Compile and link it. The default is true for the language's extension, such as `.c`."}
        defines:
          type: object
          description: Macros. A null value undefines the name.
          maxProperties: 1024
          additionalProperties: {type: [string, integer, "null"]}
        limits: {$ref: "#/components/schemas/Limits"}
        engine: {enum: [auto, interpreter, jit], default: auto, description: Results and cycles are the same for all three.}
        clock: {type: integer, minimum: 0, maximum: 253402300799, description: "Unix seconds that `time()` starts from. The default is now."}
        check: {type: boolean, default: false, description: "Stop at the first memory error or undefined operation, and list leaks."}
        trace:
          description: Show the program's state at each step. Implies `check`.
          oneOf:
            - type: boolean
            - type: object
              additionalProperties: false
              properties:
                level: {enum: [line, instruction], default: line}
                from: {type: integer, minimum: 0, default: 0}
                steps: {type: integer, minimum: 0, maximum: 1000000, default: 1000}
                format: {enum: [cloche, pythontutor], default: cloche}
                find:
                  type: object
                  description: Report in `found` the nearest step to `from` that is on one of the lines, or at most so deep.
                  additionalProperties: false
                  properties:
                    lines: {type: array, maxItems: 64, items: {type: integer, minimum: 1}}
                    depth: {type: integer, minimum: 0}
                    backward: {type: boolean, default: false}
        listing: {type: boolean, default: false, description: Return the bytecode as text.}
        profile: {type: boolean, default: false, description: Return cycles and counts for each line and function.}
        emit: {enum: [bytecode], description: "Return the module as `bytecode_base64`, and do not run it."}
        interactive: {type: boolean, default: false, description: "A read past the end of `stdin` ends the run with `needs_input`."}
    Limits:
      type: object
      description: "`/info` has this service's defaults and maxima."
      additionalProperties: false
      properties:
        cycles: {type: integer, minimum: 1}
        heap: {type: integer, minimum: 1, description: "Bytes of static data, heap and files."}
        stack: {type: integer, minimum: 1, description: Bytes.}
        output: {type: integer, minimum: 0, description: Bytes of stdout and stderr together.}
        time_ms: {type: integer, minimum: 1, description: "A backstop, in processor time. Waiting for a worker does not count."}
    Status:
      enum: [exited, compile_error, runtime_error, cycle_limit, memory_limit, output_limit, time_limit, needs_input, compiled, internal_error]
    RunResult:
      type: object
      required: [status, exit_code, stdout, stderr, diagnostics, compile_output, files, clock, usage]
      additionalProperties: false
      properties:
        status: {$ref: "#/components/schemas/Status"}
        exit_code: {type: [integer, "null"], minimum: 0, maximum: 255, description: Null unless the status is `exited`.}
        return_value: {type: integer, description: "The program's whole result, of which `exit_code` is the low byte."}
        stdout: {type: string, description: Bytes that are not UTF-8 appear as U+FFFD.}
        stdout_base64: {type: string, contentEncoding: base64, description: Only when stdout is not UTF-8.}
        stderr: {type: string}
        stderr_base64: {type: string, contentEncoding: base64, description: Only when stderr is not UTF-8.}
        diagnostics: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}}
        compile_output: {type: string, description: "The diagnostics as text, with source lines and carets."}
        fault: {$ref: "#/components/schemas/Fault"}
        leaks: {type: array, items: {$ref: "#/components/schemas/Leak"}, description: Only when the run was checked.}
        error: {type: string, description: "With `internal_error`: what went wrong in the service."}
        files:
          type: array
          description: The files that the program wrote.
          items:
            type: object
            required: [name, content]
            additionalProperties: false
            properties:
              name: {type: string}
              content: {type: string}
              content_base64: {type: string, contentEncoding: base64, description: Only when the content is not UTF-8.}
        files_cut: {const: true, description: "Together the files were larger than `limits.output`, so their contents end there."}
        clock: {type: integer, description: Send it back to repeat the run exactly.}
        usage: {$ref: "#/components/schemas/Usage"}
        listing: {type: string}
        bytecode_base64: {type: string, contentEncoding: base64}
        profile: {$ref: "#/components/schemas/Profile"}
        trace:
          oneOf:
            - $ref: "#/components/schemas/Trace"
            - $ref: "#/components/schemas/PythonTutorTrace"
    Usage:
      type: object
      required: [cycles, heap_bytes, stack_bytes, compile_ms, run_ms, cpu_ms, engine]
      additionalProperties: false
      properties:
        cycles: {type: integer, description: The same on every engine and machine and under any load.}
        heap_bytes: {type: integer, description: At the peak.}
        stack_bytes: {type: integer, description: At the peak.}
        compile_ms: {type: number}
        run_ms: {type: number, description: Elapsed time of the run.}
        cpu_ms: {type: number, description: Processor time of the run.}
        engine: {enum: [interpreter, jit]}
    Diagnostic:
      type: object
      required: [severity, message, file, line, column]
      additionalProperties: false
      properties:
        severity: {enum: [error, warning, note]}
        message: {type: string}
        file: {type: string}
        line: {type: integer, description: 0 when it concerns no one place.}
        column: {type: integer}
    Fault:
      type: object
      description: With `runtime_error` and with limits. The place is in the user's code.
      required: [kind, message, file, line, column, backtrace]
      additionalProperties: false
      properties:
        kind:
          enum: [null_dereference, out_of_bounds, use_after_free, use_after_return, double_free,
            invalid_free, uninitialized_read, read_only_write, division_by_zero, signed_overflow,
            invalid_shift, format_mismatch, overlap, invalid_pointer, bad_call, stack_overflow,
            stack_underflow, abort, cycle_limit, memory_limit, output_limit, time_limit]
        message: {type: string}
        file: {type: [string, "null"]}
        line: {type: [integer, "null"]}
        column: {type: [integer, "null"]}
        backtrace:
          type: array
          description: Innermost first.
          maxItems: 32
          items:
            type: object
            required: [function, file, line]
            properties:
              function: {type: string}
              file: {type: string}
              line: {type: integer}
    Leak:
      type: object
      description: Blocks from one line that were never freed.
      required: [bytes, blocks, file, line]
      properties:
        bytes: {type: integer}
        blocks: {type: integer}
        file: {type: string}
        line: {type: integer}
    Profile:
      type: object
      required: [lines, functions, library_cycles]
      properties:
        lines:
          type: array
          items:
            type: object
            required: [file, line, count, cycles]
            properties:
              file: {type: string}
              line: {type: integer}
              count: {type: integer, description: How often the line ran.}
              cycles: {type: integer}
        functions:
          type: array
          items:
            type: object
            required: [name, file, line, calls, cycles]
            properties:
              name: {type: string}
              file: {type: string}
              line: {type: integer}
              calls: {type: integer}
              cycles: {type: integer, description: Without those of the functions that it called.}
        library_cycles: {type: integer, description: Spent in the C library's own bytecode.}
    Info:
      type: object
      required: [name, version, languages, engines, workers, limits]
      additionalProperties: false
      properties:
        name: {const: cloche}
        version: {type: string}
        languages: {type: array, items: {$ref: "#/components/schemas/Language"}}
        engines: {type: array, items: {type: string}}
        workers: {type: integer}
        limits:
          type: object
          required: [default, max, checked_cycles, body, source, files, compile_memory, compile_ms]
          additionalProperties: false
          properties:
            default: {$ref: "#/components/schemas/Limits"}
            max: {$ref: "#/components/schemas/Limits"}
            checked_cycles: {type: integer, description: The default cycle limit of a checked run.}
            body: {type: integer, description: Bytes.}
            source: {type: integer, description: Bytes of all compiled files together.}
            files: {type: integer}
            compile_memory: {type: integer, description: Bytes.}
            compile_ms: {type: integer}
    Trace:
      type: object
      required: [level, from, total_steps, next, cut, fault_step, steps, types]
      properties:
        level: {enum: [line, instruction]}
        from: {type: integer}
        total_steps: {type: integer, description: Steps in the whole run.}
        next: {type: [integer, "null"], description: The `from` that goes on after this window; null at the end of the run.}
        cut: {type: boolean, description: The size cap made the window shorter than asked for.}
        found: {type: [integer, "null"], description: The step that `find` asked for; null if there is none.}
        fault_step: {type: [integer, "null"], description: "The last step, if a fault or a limit ended the run."}
        steps: {type: array, items: {$ref: "#/components/schemas/TraceStep"}}
        types: {type: object, additionalProperties: {$ref: "#/components/schemas/TraceType"}}
    PythonTutorTrace:
      type: object
      description: Python Tutor's C trace format.
      required: [code, trace]
      properties:
        code: {type: string}
        trace: {type: array, items: {type: object}}
        from: {type: integer}
        total_steps: {type: integer}
        next: {type: [integer, "null"]}
    TraceStep:
      type: object
      description: The state before a line or instruction runs.
      required: [step, event, file, line, column, cycles, stdout_length, frames, globals, heap]
      properties:
        step: {type: integer}
        event: {enum: [call, line, return, instruction, fault]}
        file: {type: string}
        line: {type: integer}
        column: {type: integer}
        cycles: {type: integer}
        stdout_length: {type: integer, description: Bytes of stdout written so far.}
        return_value: {$ref: "#/components/schemas/TraceValue"}
        return_type_id: {type: integer}
        fault: {type: object, properties: {kind: {type: string}, message: {type: string}}}
        pc: {type: integer, description: The instruction's address in the listing.}
        op: {type: string}
        operands: {type: string}
        stack: {type: array, items: {$ref: "#/components/schemas/TraceValue"}, description: "Operands, top last."}
        line_step: {type: integer, description: The line-level step that this instruction belongs to.}
        frames: {type: array, items: {$ref: "#/components/schemas/TraceFrame"}, description: From main inwards.}
        frames_cut: {type: integer, description: Frames left out.}
        globals: {type: array, items: {$ref: "#/components/schemas/TraceVariable"}}
        heap: {type: array, items: {$ref: "#/components/schemas/TraceBlock"}}
        heap_cut: {type: integer, description: Blocks left out.}
    TraceFrame:
      type: object
      required: [function, file, line, depth, variables]
      properties:
        function: {type: string}
        file: {type: string}
        line: {type: integer}
        depth: {type: integer}
        variables: {type: array, items: {$ref: "#/components/schemas/TraceVariable"}}
    TraceVariable:
      type: object
      required: [name, type, type_id, address, value]
      properties:
        name: {type: string}
        type: {type: string}
        type_id: {type: integer}
        address: {type: integer}
        value: {$ref: "#/components/schemas/TraceValue"}
        text: {type: string, description: An array of characters as a string.}
        parameter: {type: boolean}
        static: {type: boolean}
    TraceBlock:
      type: object
      required: [address, size, type, type_id, file, line, leaked, value]
      properties:
        address: {type: integer}
        size: {type: integer}
        type: {type: string}
        type_id: {type: [integer, "null"]}
        length: {type: integer, description: "Elements, when the block is a list."}
        file: {type: string}
        line: {type: integer, description: Where it was allocated.}
        leaked: {type: boolean, description: No pointer leads to it any more.}
        value: {$ref: "#/components/schemas/TraceValue"}
        text: {type: string}
    TraceValue:
      description: >
        A number; "inf", "-inf" or "nan"; a list; an object of members; null when never set; or an
        object whose "@kind" is "pointer" (with address, state, target, text and string) or "cut"
        (with omitted).
      type: [number, string, array, object, "null"]
    TraceType:
      type: object
      required: [kind, name, size]
      properties:
        kind: {enum: [void, number, character, boolean, enum, pointer, array, struct, union, function]}
        name: {type: string}
        size: {type: integer}
        target: {type: integer}
        members: {type: array, items: {type: object}}
        enumerators: {type: array, items: {type: object}}
    JudgeRequest:
      $ref: "#/components/schemas/RunFields"
      description: >
        The fields of `/run`, but for `emit` and `interactive`. `stdin`, `args` and `limits` are the
        tests' defaults. `trace` and `profile` are allowed with up to 10 tests.
      type: object
      required: [tests]
      unevaluatedProperties: false
      properties:
        tests:
          type: array
          minItems: 1
          maxItems: 1000
          items:
            type: object
            additionalProperties: false
            properties:
              stdin: {type: string}
              stdin_base64: {type: string, contentEncoding: base64}
              expected_stdout: {type: string, description: It or its twin is needed unless there is a checker.}
              expected_stdout_base64: {type: string, contentEncoding: base64}
              args: {type: array, items: {type: string}}
              limits: {$ref: "#/components/schemas/Limits"}
        stop_on_failure: {type: boolean, default: false, description: Skip the tests after the first that fails.}
        compare:
          default: lines
          oneOf:
            - enum: [lines, exact, tokens]
            - type: object
              required: [tolerance]
              additionalProperties: false
              properties:
                tolerance: {type: number, minimum: 0, description: Absolute or relative.}
        checker:
          type: object
          description: >
            In place of `compare`: a C program that gets the files `input`, `output` and `answer` as
            arguments, and exits 0 to accept or 1 or 2 to reject.
          additionalProperties: false
          properties:
            source: {type: string}
            source_base64: {type: string, contentEncoding: base64}
            files: {$ref: "#/components/schemas/RunFields/properties/files"}
            defines: {$ref: "#/components/schemas/RunFields/properties/defines"}
            limits: {$ref: "#/components/schemas/Limits"}
    Verdict:
      enum: [accepted, wrong_answer, checker_error, skipped, compile_error, runtime_error, cycle_limit, memory_limit, output_limit, time_limit, internal_error]
    JudgeResult:
      type: object
      required: [verdict, passed, total, diagnostics, tests]
      additionalProperties: false
      properties:
        verdict: {$ref: "#/components/schemas/Verdict"}
        passed: {type: integer}
        total: {type: integer}
        clock: {type: integer}
        diagnostics: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}}
        compile_output: {type: string}
        listing: {type: string}
        fault: {$ref: "#/components/schemas/Fault"}
        error: {type: string, description: "With `internal_error`: what went wrong in the service."}
        checker: {$ref: "#/components/schemas/CheckerResult"}
        tests: {type: array, items: {$ref: "#/components/schemas/TestResult"}}
    TestResult:
      type: object
      required: [verdict, exit_code]
      additionalProperties: false
      properties:
        verdict: {$ref: "#/components/schemas/Verdict"}
        exit_code: {type: [integer, "null"]}
        difference: {$ref: "#/components/schemas/Difference"}
        checker: {$ref: "#/components/schemas/CheckerResult"}
        fault: {$ref: "#/components/schemas/Fault"}
        leaks: {type: array, items: {$ref: "#/components/schemas/Leak"}}
        error: {type: string}
        stdout: {type: string, description: "The start of it: 1 MiB divided by the number of tests."}
        stdout_base64: {type: string, contentEncoding: base64}
        stdout_bytes: {type: integer, description: "The whole size, when `stdout` is only the start."}
        stderr: {type: string}
        stderr_base64: {type: string, contentEncoding: base64}
        stderr_bytes: {type: integer}
        usage: {$ref: "#/components/schemas/Usage"}
        profile: {$ref: "#/components/schemas/Profile"}
        trace: {$ref: "#/components/schemas/RunResult/properties/trace"}
    Difference:
      type: object
      description: The first place where the output is not the expected one.
      required: [line, column, expected, actual]
      additionalProperties: false
      properties:
        line: {type: integer, description: In the output.}
        column: {type: integer, description: In bytes.}
        expected_line: {type: integer, description: "In the expected text, when that is another line."}
        expected: {type: [string, "null"], description: Up to 400 bytes of the line; null past the end.}
        expected_base64: {type: string, contentEncoding: base64}
        expected_from_column: {type: integer, description: "Where the excerpt starts, if not at 1."}
        actual: {type: [string, "null"]}
        actual_base64: {type: string, contentEncoding: base64}
        actual_from_column: {type: integer}
    CheckerResult:
      type: object
      description: In a test, the checker's run. At the top, its failed compilation.
      required: [status]
      additionalProperties: false
      properties:
        status: {$ref: "#/components/schemas/Status"}
        exit_code: {type: [integer, "null"]}
        message: {type: string, description: The first 4 KiB of what it printed.}
        message_base64: {type: string, contentEncoding: base64}
        diagnostics: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}}
        compile_output: {type: string}
        fault: {$ref: "#/components/schemas/Fault"}
        error: {type: string}
    Job:
      type: object
      required: [id, state, result]
      additionalProperties: false
      properties:
        id: {type: string, format: uuid}
        state: {enum: [queued, running, done]}
        result:
          oneOf:
            - type: "null"
            - {$ref: "#/components/schemas/RunResult"}
            - {$ref: "#/components/schemas/JudgeResult"}
    Judge0Request:
      type: object
      description: Numbers may be strings, null selects the default, and unknown keys are ignored. `/config_info` has the ranges.
      required: [source_code, language_id]
      properties:
        source_code: {type: string}
        language_id: {type: [integer, string]}
        stdin: {type: [string, "null"]}
        expected_output: {type: [string, "null"]}
        compiler_options: {type: [string, "null"], maxLength: 512}
        command_line_arguments: {type: [string, "null"], maxLength: 512}
        additional_files: {type: [string, "null"], description: A zip archive in base64.}
        callback_url: {type: [string, "null"], description: "Its host has to be listed with `--callback-host`."}
        cpu_time_limit: {type: [number, string, "null"], description: Seconds.}
        cpu_extra_time: {type: [number, string, "null"], description: Has no effect.}
        wall_time_limit: {type: [number, string, "null"], description: Seconds.}
        memory_limit: {type: [number, string, "null"], description: Kilobytes.}
        stack_limit: {type: [number, string, "null"], description: Kilobytes.}
        max_file_size: {type: [number, string, "null"], description: Kilobytes of stdout and stderr.}
        max_processes_and_or_threads: {type: [number, string, "null"], description: Has no effect.}
        number_of_runs: {type: [number, string, "null"], description: Has no effect.}
        redirect_stderr_to_stdout: {type: [boolean, "null"]}
        enable_per_process_and_thread_time_limit: {type: [boolean, "null"], description: Has no effect.}
        enable_per_process_and_thread_memory_limit: {type: [boolean, "null"], description: Has no effect.}
        enable_network: {enum: [false, null]}
    Judge0Batch:
      type: object
      required: [submissions]
      properties:
        submissions: {type: array, minItems: 1, maxItems: 20, items: {$ref: "#/components/schemas/Judge0Request"}}
    Judge0Submission:
      type: object
      description: Only the fields that were asked for.
      additionalProperties: false
      properties:
        token: {type: string, format: uuid}
        status: {$ref: "#/components/schemas/Judge0Status"}
        language: {$ref: "#/components/schemas/Judge0Language"}
        status_id: {type: integer}
        language_id: {type: integer}
        memory_limit: {type: integer}
        stack_limit: {type: integer}
        max_processes_and_or_threads: {type: integer}
        max_file_size: {type: integer}
        number_of_runs: {type: integer}
        memory: {type: [integer, "null"]}
        exit_code: {type: [integer, "null"]}
        exit_signal: {type: [integer, "null"]}
        source_code: {type: string}
        cpu_time_limit: {type: string}
        cpu_extra_time: {type: string}
        wall_time_limit: {type: string}
        created_at: {type: string}
        finished_at: {type: [string, "null"]}
        stdout: {type: [string, "null"]}
        stderr: {type: [string, "null"]}
        compile_output: {type: [string, "null"]}
        message: {type: [string, "null"]}
        time: {type: [string, "null"]}
        wall_time: {type: [string, "null"]}
        stdin: {type: [string, "null"]}
        expected_output: {type: [string, "null"]}
        additional_files: {type: [string, "null"]}
        compiler_options: {type: [string, "null"]}
        command_line_arguments: {type: [string, "null"]}
        callback_url: {type: [string, "null"]}
        redirect_stderr_to_stdout: {type: boolean}
        enable_network: {type: boolean}
        enable_per_process_and_thread_time_limit: {type: boolean}
        enable_per_process_and_thread_memory_limit: {type: boolean}
    Judge0Submissions:
      type: object
      required: [submissions]
      additionalProperties: false
      properties:
        submissions: {type: array, items: {oneOf: [{$ref: "#/components/schemas/Judge0Submission"}, {type: "null"}]}}
        meta:
          type: object
          required: [current_page, next_page, prev_page, total_pages, total_count]
          additionalProperties: {type: [integer, "null"]}
    Judge0Status:
      type: object
      required: [id, description]
      additionalProperties: false
      properties:
        id: {type: integer, minimum: 1, maximum: 14}
        description: {type: string}
    Judge0Language:
      type: object
      required: [id, name]
      additionalProperties: false
      properties:
        id: {type: integer}
        name: {type: string}
        is_archived: {type: boolean}
        source_file: {type: string}
        compile_cmd: {type: string}
        run_cmd: {type: string}
    Judge0Invalid:
      type: object
      description: Messages by field.
      additionalProperties: {type: array, items: {type: string}}
    Judge0Error:
      type: object
      required: [error]
      additionalProperties: false
      properties:
        error: {type: string}
        status: {const: 404}
        token: {type: string, format: uuid, description: Of a submission that ran but whose texts are not UTF-8.}
    PistonRuntime:
      type: object
      required: [language, version, aliases, runtime]
      additionalProperties: false
      properties:
        language: {type: string}
        version: {type: string}
        aliases: {type: array, items: {type: string}}
        runtime: {type: string}
    PistonRequest:
      type: object
      required: [language, version, files]
      properties:
        language: {enum: [c, gcc]}
        version: {type: string, description: A range that holds 10.2.0.}
        files:
          type: array
          items:
            type: object
            required: [content]
            properties:
              name: {type: string}
              content: {type: string}
              encoding: {enum: [utf8, base64, hex], default: utf8}
        stdin: {type: string, description: Gains a final newline if it has none.}
        args: {type: array, items: {type: [string, number]}}
        compile_timeout: {type: number, default: 10000, description: Milliseconds.}
        compile_cpu_time: {type: number, default: 10000, description: Milliseconds.}
        run_timeout: {type: number, default: 3000, description: Milliseconds.}
        run_cpu_time: {type: number, default: 3000, description: Milliseconds.}
        compile_memory_limit: {type: number, default: -1, description: Bytes; -1 is the service's default.}
        run_memory_limit: {type: number, default: -1, description: Bytes; -1 is the service's default.}
    PistonResult:
      type: object
      required: [language, version, compile, run]
      additionalProperties: false
      properties:
        language: {const: c}
        version: {type: string}
        compile: {$ref: "#/components/schemas/PistonStage"}
        run: {$ref: "#/components/schemas/PistonStage"}
    PistonStage:
      type: object
      required: [stdout, stderr, output, code, signal, status, message, cpu_time, wall_time, memory]
      additionalProperties: false
      properties:
        stdout: {type: string}
        stderr: {type: string}
        output: {type: string, description: "Both, in the order written."}
        code: {type: [integer, "null"]}
        signal: {type: [string, "null"]}
        status: {enum: [null, RE, SG, TO, OL, EL, XX]}
        message: {type: [string, "null"]}
        cpu_time: {type: integer, description: Milliseconds.}
        wall_time: {type: integer, description: Milliseconds.}
        memory: {type: integer, description: Bytes.}
