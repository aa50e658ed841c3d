//! Threads, pipes, `--output` and `--resume`.

use crate::run::{command, feed, hard_field, name, run};
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};

const INPUT: &str = "label,poly\nA,x^2+46\nB,x^2-1\n=C,-x^3+10x-1\n,x^4+14\nE,x^^2\n";

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    let with = |threads| {
        run(&[
            "table",
            "--quadratic",
            "-3000..3000",
            "--summary",
            "--threads",
            threads,
        ])
        .succeeded()
        .out
    };
    let alone = with("1");
    // By PARI's isfundamental.
    assert!(alone.contains("Summary: 1820 fields"));
    for threads in ["2", "3", "16"] {
        assert!(with(threads) == alone, "{threads} threads");
    }
}

#[test]
fn each_answer_comes_while_the_input_is_still_open() {
    for threads in ["1", "3"] {
        let mut child = command(&["table", "--format", "json", "--threads", threads])
            .spawn()
            .unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut rows = BufReader::new(child.stdout.take().unwrap()).lines();
        for (line, answer) in [
            ("x\n", "\"degree\":1"),
            // These may be wrapped. They are answered all the same, and what continues one is no field.
            ("x^^2\n", "position 3"),
            ("x^3+x^2\r\n", "reducible"),
            ("-5*x+1\n", "may continue the one above"),
            ("x^3+\n", "malformed"),
            ("x+1\n", "may continue the one above"),
            ("x^2+x\n", "reducible"),
            ("x^4+14\r", "[4,4]"),
        ] {
            input.write_all(line.as_bytes()).unwrap();
            assert!(rows.next().unwrap().unwrap().contains(answer));
        }
        drop(input);
        assert_eq!(child.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn rows_before_a_slow_field_are_written_and_input_after_it_is_taken() {
    let mut child = command(&["table", "--format", "json", "--threads", "2"])
        .spawn()
        .unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    // Far more than the pipe and the queue hold: this is written only if the other thread works on.
    let text = format!(
        "{}{}\n{}",
        "x^2+46\n".repeat(500),
        hard_field(),
        "x^2+*46\n".repeat(100_000)
    );
    let feeder = std::thread::spawn(move || input.write_all(text.as_bytes()));
    let mut rows = BufReader::new(output).lines();
    assert_eq!(
        rows.by_ref()
            .take(500)
            .filter(|row| row.as_ref().unwrap().contains("-184"))
            .count(),
        500
    );
    feeder.join().unwrap().unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(rows.count(), 0);
}

#[test]
fn a_field_that_times_out_takes_its_place() {
    let found = feed(
        &["table", "--format", "json", "--timeout", "1"],
        format!("{}\nx^2+46", hard_field()),
    );
    assert!(found.column("error")[0].starts_with("timed out"));
    assert_eq!(found.column("error_kind"), ["timeout", "-"]);
    assert_eq!(
        (found.column("class_group")[1].as_str(), found.status),
        ("[4]", 1)
    );
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for threads in ["1", "2"] {
        let mut child = command(&["table", "--quadratic", "5..10^30", "--threads", threads])
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 500])
            .unwrap();
        let ended = child.wait_with_output().unwrap();
        assert_eq!(
            (ended.status.code(), ended.stderr.as_slice()),
            (Some(0), &[][..])
        );
    }
}

#[test]
fn a_file_cut_anywhere_resumes_to_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let (path, record) = (folder.path().join("out"), folder.path().join("out.resume"));
    for format in ["text", "json", "csv", "latex"] {
        let options = ["table", "--summary", "--format", format];
        let whole = feed(&options, INPUT).out;
        let resume = [&options[..], &["--output", name(&path), "--resume"]].concat();
        let line_ends = whole
            .match_indices('\n')
            .take(18)
            .flat_map(|(end, _)| [end, end + 1, end + 9]);
        for (round, cut) in [0, 1, whole.len()].into_iter().chain(line_ends).enumerate() {
            fs::write(&path, &whole.as_bytes()[..cut.min(whole.len())]).unwrap();
            if round % 4 == 3 {
                fs::remove_file(&record).unwrap();
            }
            let resumed = feed(&resume, INPUT);
            assert!(
                resumed.status == 1 && resumed.err.contains("2 of 5 fields failed"),
                "{format} at {cut}: {}",
                resumed.err
            );
            assert_eq!(
                fs::read_to_string(&path).unwrap(),
                whole,
                "{format} at {cut}"
            );
        }
    }
}

#[test]
fn a_killed_run_resumes_to_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.jsonl");
    let options = [
        "table",
        "--quadratic",
        "-9000..9000",
        "--format",
        "json",
        "--shard",
        "2/3",
    ];
    let whole = run(&options).succeeded().out;
    let resume = [&options[..], &["--output", name(&path), "--resume"]].concat();
    for bytes in [0, 1, whole.len() / 3, 2 * whole.len() / 3] {
        let mut child = command(&resume).spawn().unwrap();
        while child.try_wait().unwrap().is_none()
            && !path.metadata().is_ok_and(|data| data.len() >= bytes as u64)
        {
            std::thread::yield_now();
        }
        child.kill().unwrap();
        child.wait().unwrap();
    }
    run(&resume).succeeded();
    assert!(fs::read_to_string(&path).unwrap() == whole);
}

#[test]
fn a_file_from_other_input_or_options_is_refused_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let (input, path) = (folder.path().join("in"), folder.path().join("out"));
    let start = ["table", "--format", "json", "--output", name(&path)];
    let resume = [&start[..], &["--resume"]].concat();
    fs::write(&input, "x^2+46\nx^4+14\n").unwrap();
    run(&[&start[..], &[name(&input)]].concat()).succeeded();
    let whole = fs::read(&path).unwrap();

    run(&[&start[..], &[name(&input)]].concat()).refused(1, "--resume");
    for option in [
        &["--ell", "3"][..],
        &["--galois"],
        &["--seed", "1"],
        &["--shard", "1/2"],
        &["--unconditional"],
    ] {
        run(&[&resume[..], &[name(&input)], option].concat()).refused(1, option[0]);
    }
    run(&[
        &resume[..],
        &[name(&input), "--threads", "3", "--timeout", "99"],
    ]
    .concat())
    .succeeded();
    fs::write(&input, "x^2+46\nx^4+14\nx^2+1\n").unwrap();
    run(&[&resume[..], &[name(&input)]].concat()).refused(1, "different input");
    for other in ["x^2+46\nx^4+15\n", "x^2+46\n", "A;x^2+46\nB;x^4+14\n"] {
        feed(&resume, other).refused(1, "different input");
    }
    fs::remove_file(folder.path().join("out.resume")).unwrap();
    feed(&[&resume[..], &["--ell", "3"]].concat(), "x^2+46\nx^4+14\n")
        .refused(1, "different input or options");
    assert_eq!(fs::read(&path).unwrap(), whole);

    for text in ["my notes", "my notes\n"] {
        fs::write(&path, text).unwrap();
        feed(&resume, "x^2+46\n").refused(1, "cannot resume");
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn the_time_limit_cannot_change_once_it_has_cost_a_field() {
    for format in ["text", "json", "csv", "latex"] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        let with = |limit| {
            let resume = ["--output", name(&path), "--resume", "--timeout", limit];
            feed(
                &[&["table", "--format", format], &resume[..]].concat(),
                hard_field(),
            )
        };
        with("0.1").refused(1, "timed out");
        with("0.1").refused(1, "1 of 1 fields failed");
        // The kind decides, whatever the message says.
        fs::write(
            &path,
            fs::read_to_string(&path)
                .unwrap()
                .replace("timed out", "gave up"),
        )
        .unwrap();
        with("0.2").refused(1, "another --timeout");
    }
}

#[test]
fn a_record_of_format_1_stays_readable() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    let record = r#"{"format":1,"input":"--quadratic -4..-3","shard":"1/1","options":{"format":"json","ell":2,
        "galois":false,"stats":false,"summary":false,"engine":"fast","unconditional":false,
        "precision":"incremental","seed":0,"column":null,"encoding":null},
        "effort":{"timeout":null,"primes":[]},"labels":false,"finished":null}"#;
    let resume = [
        "table",
        "--quadratic",
        "-4..-3",
        "--format",
        "json",
        "--output",
        name(&path),
        "--resume",
    ];
    fs::write(&path, "{\"poly").unwrap();
    fs::write(
        folder.path().join("out.resume"),
        record.replace("\"format\":1", "\"format\":2"),
    )
    .unwrap();
    run(&resume).refused(1, "later release");
    fs::write(folder.path().join("out.resume"), record).unwrap();
    run(&resume).succeeded();
    assert_eq!(fs::read_to_string(&path).unwrap(), run(&resume[..5]).out);
}

#[test]
fn two_runs_cannot_share_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    let held = fs::File::create(&path).unwrap();
    held.lock().unwrap();
    feed(&["table", "--output", name(&path), "--resume"], "x^2+46").refused(1, "another run");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    feed(&["table", "--output", "/dev/full"], "x^2+46").refused(1, "No space left");
}
