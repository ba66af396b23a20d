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
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed when the service was started with `--token` or `--token-file`.
  responses:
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
      default: c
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
        fault_step: {type: [integer, "null"], description: The last step, if a fault or a limit ended the run.}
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
