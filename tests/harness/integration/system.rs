//! What the libraries of the system must do that a program cannot see from inside.

use crate::support::{Scratch, in_checkout};

const IMPORTS: &str = "(import (scheme base) (scheme write) (scheme file) (scheme process-context)
                               (srfi 18) (srfi 170) (hoist process) (hoist parallel))";

/// Builds `main` from a body, and gives what a shell script prints.
fn with_program(body: &str, script: &str) -> String {
    let scratch = Scratch::with(&[("main.scm", &format!("{IMPORTS}\n{body}"))]);
    scratch.hoist("build -O0 main.scm").success();
    scratch.shell(script).success()
}

#[test]
fn a_name_that_is_not_utf8_survives_the_command_line() {
    let body = r#"(let ((name (cadr (command-line))))
                    (display (call-with-input-file name read-line))
                    (rename-file name (string-append name "2"))
                    (delete-file (get-environment-variable "OTHER")))"#;
    let script = r"mkdir d; cd d; a=$(printf 'a\377\303'); b=$(printf '\364\217\272\200')
                   echo text >$a; touch $b; OTHER=$b ../main $a; ls -b";
    assert_eq!(with_program(body, script), "texta\\377\\3032\n");
}

#[test]
fn a_date_is_in_the_zone_that_the_system_names() {
    let body = r#"(import (srfi 19))
                  (define (show date) (display (date->string date "~4 ~Z;")))
                  (show (time-utc->date (make-time time-utc 0 1710053999)))
                  (show (time-utc->date (make-time time-utc 0 1710054000)))
                  (display (date-zone-offset (string->date "2024-07-01" "~Y-~m-~d")))
                  (newline)"#;
    assert_eq!(
        with_program(body, "TZ=America/New_York ./main; TZ=Asia/Kolkata ./main"),
        "2024-03-10T01:59:59-0500 EST;2024-03-10T03:00:00-0400 EDT;-14400\n\
         2024-03-10T12:29:59+0530 IST;2024-03-10T12:30:00+0530 IST;19800\n"
    );
}

#[test]
fn children_inherit_no_descriptors_or_signal_settings() {
    let body = r#"(define kept (open-input-file "main.scm"))
                  (display "ours first")
                  (newline)
                  (run-process '("grep" "-E" "^Sig(Blk|Ign)" "/proc/self/status"))
                  (run-process '("ls" "/proc/self/fd"))
                  (display (read-line (fd->port 7 textual-input)))"#;
    let script = "echo seven >7; env --ignore-signal=CHLD,HUP --block-signal=CHLD,USR1 ./main 7<7";
    let none = "0000000000000000";
    assert_eq!(
        with_program(body, script),
        format!("ours first\nSigBlk:\t{none}\nSigIgn:\t{none}\n0\n1\n2\n3\nseven")
    );
}

#[test]
fn a_signal_is_handled_at_a_safe_point_and_a_second_ends_a_program_that_reaches_none() {
    let body = r#"(set-signal-handler! 'SIGTERM (lambda (number) (display number) (exit 3)))
                  (dynamic-wind (lambda () (create-directory "ready"))
                                (if (pair? (cdr (command-line))) (lambda () (do () (#f))) read-line)
                                (lambda () (display " unwound ")))"#;
    let script = "ready() { until rmdir ready 2>/dev/null; do sleep 0.01; done; }
                  mkfifo idle; ./main <>idle & ready; kill $!; wait $!; echo $?
                  ./main spin & ready; kill $!; sleep 0.2; kill -0 $! && echo alive
                  kill $!; wait $!; echo $?";
    assert_eq!(with_program(body, script), "15 unwound 3\nalive\n143\n");
}

#[test]
fn threads_run_while_the_standard_ports_wait() {
    let body = r#"(define (mark name)
                    (thread-start! (make-thread (lambda () (create-directory name)))))
                  (mark "reading")
                  (define line (read-line))
                  (mark "writing")
                  (write-string (make-string 1000000 #\x))
                  (write-string line)"#;
    let script = "await() { until [ -d $1 ]; do sleep 0.01; done; }
                  (await reading; echo four) | ./main | (await writing; wc -c)";
    assert_eq!(with_program(body, script), "1000004\n");
}

#[test]
fn workers_do_not_outlive_their_parent() {
    let body = "(parameterize ((parallel-workers 2))
                  (parallel-map (lambda (name) (create-directory name) (do () (#f))) '(\"a\" \"b\")))";
    // `cat` ends when no process holds the pipe.
    let script = "(./main & until [ -d a ] && [ -d b ]; do sleep 0.01; done; kill -9 $!) | cat
                  echo gone";
    assert_eq!(with_program(body, script), "gone\n");
}

#[test]
fn a_hundred_thousand_threads_fit_in_a_cap() {
    let body = "(define gate (make-mutex))
                (mutex-lock! gate)
                (define (pass) (mutex-lock! gate) (mutex-unlock! gate) 1)
                (define threads
                  (vector-map (lambda (thunk) (thread-start! (make-thread thunk)))
                              (make-vector 100000 pass)))
                (thread-yield!)
                (mutex-unlock! gate)
                (display (apply + (map thread-join! (vector->list threads))))";
    assert_eq!(with_program(body, "HOIST_MAX_MEMORY=200M ./main"), "100000");
}

#[test]
fn the_example_server_answers_and_shuts_down() {
    let client = r#"(import (scheme base) (scheme write) (srfi 106) (hoist process))
        (define server (spawn-process '("./server" "127.0.0.1:0") 'stdout 'pipe))
        (define line (read-line (process-stdout server)))
        (define socket (make-client-socket "localhost" (string-copy line 30)))
        (socket-send socket (string->utf8 "GET / HTTP/1.1\r\n\r\nPOST /x HTTP/1.1\r\n\
          Content-Length: 2\r\n\r\nabGET /none HTTP/1.1\r\nConnection: close\r\n\r\n"))
        (do ((line "" (read-line (socket-input-port socket)))) ((eof-object? line))
          (when (and (> (string-length line) 4) (string=? (substring line 0 4) "HTTP"))
            (write line)))
        (process-kill server)
        (write (process-wait server))"#;
    let scratch = Scratch::with(&[("client.scm", client)]);
    let source = in_checkout("docs/examples/http-server.scm");
    let script = format!("hoist build -O0 {source:?} -o server && hoist run -O0 client.scm");
    assert_eq!(
        scratch.shell(&script).success(),
        r#""HTTP/1.1 200 OK""HTTP/1.1 405 Method Not Allowed""HTTP/1.1 404 Not Found"0"#
    );
}
