//! Times each `benches/SUITE/NAME.mcd` beside its peers as whole processes, checks that they print the same, and
//! prints a Markdown table. `cargo bench -- big numbers/tables` runs only what it names. A worksheet with no peer is
//! timed alone, on all threads.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};
use std::{fs, io};

const RUNS: usize = 3;
/// Once its runs have taken this long, a command is not repeated.
const PATIENCE: Duration = Duration::from_secs(10);

/// A program that does the same work, from a file beside the worksheet.
struct Peer {
    extension: &'static str,
    program: &'static str,
    arguments: fn(&Path) -> io::Result<Vec<String>>,
    /// Diophant gets one thread, unless the peer uses them all.
    is_parallel: bool,
}

const PEERS: [Peer; 3] = [
    Peer {
        extension: "gp",
        program: "gp",
        arguments: |file| {
            Ok(words("-q -f -s 2G -D nbthreads=1").into_iter().chain([file.display().to_string()]).collect())
        },
        is_parallel: false,
    },
    Peer {
        extension: "lua",
        program: "luajit",
        arguments: |file| Ok(vec![file.display().to_string()]),
        is_parallel: false,
    },
    Peer {
        extension: "primecount",
        program: "primecount",
        arguments: |file| Ok(words(&fs::read_to_string(file)?)),
        is_parallel: true,
    },
];

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// The least time in seconds, and the words printed.
fn best(command: &mut Command) -> io::Result<(f64, Vec<String>)> {
    let (began, mut least, mut printed) = (Instant::now(), Duration::MAX, Vec::new());
    for _ in (0..RUNS).take_while(|_| began.elapsed() < PATIENCE) {
        let start = Instant::now();
        let output = command.stdin(Stdio::null()).output()?;
        least = least.min(start.elapsed());
        if !output.status.success() {
            return Err(io::Error::other(format!("{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr))));
        }
        printed = words(&String::from_utf8_lossy(&output.stdout));
    }
    Ok((least.as_secs_f64(), printed))
}

/// Prints the row of one worksheet beside one peer. Gives the ratio of the times, unless the peer is not installed.
fn compare(name: &str, sheet: &Path, peer: &Peer) -> io::Result<Option<f64>> {
    let threads = if peer.is_parallel { &[][..] } else { &["--threads", "1"] };
    let (ours, printed) = best(Command::new(env!("CARGO_BIN_EXE_diophant")).arg("--quiet").args(threads).arg(sheet))?;
    print!("| {name} | {ours:.3} s | {} ", peer.program);
    match best(Command::new(peer.program).args((peer.arguments)(&sheet.with_extension(peer.extension))?)) {
        Ok((theirs, expected)) if expected == printed => {
            println!("| {theirs:.3} s | {:.3} |", ours / theirs);
            Ok(Some(ours / theirs))
        }
        Ok((_, expected)) => {
            let (printed, expected) = (printed.join(" "), expected.join(" "));
            Err(io::Error::other(format!("{name} printed {printed:.200}, but its peer {expected:.200}")))
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            println!("| not installed | |");
            Ok(None)
        }
        Err(error) => Err(error),
    }
}

fn run(wanted: &[String]) -> io::Result<()> {
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let folders = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("benches"))?;
    let is_wanted =
        |suite: &String, name: &String| wanted.is_empty() || wanted.contains(suite) || wanted.contains(name);
    let mut any = false;
    println!("| benchmark | Diophant | peer | its time | ratio |\n|---|--:|---|--:|--:|");
    for (folder, peer) in
        folders.iter().filter(|path| path.is_dir()).flat_map(|path| PEERS.iter().map(move |peer| (path, peer)))
    {
        let (suite, mut ratios) = (stem(folder), Vec::new());
        for file in
            entries(folder)?.iter().filter(|file| file.extension().is_some_and(|ending| ending == peer.extension))
        {
            let name = format!("{suite}/{}", stem(file));
            if is_wanted(&suite, &name) {
                ratios.extend(compare(&name, &file.with_extension("mcd"), peer)?);
                any = true;
            }
        }
        if ratios.len() > 1 {
            let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
            println!("| **{suite}**, geometric mean | | {} | | **{mean:.3}** |", peer.program);
        }
    }
    for sheet in
        folders.iter().filter(|path| path.is_dir()).map(|path| entries(path)).collect::<io::Result<Vec<_>>>()?.concat()
    {
        let suite = sheet.parent().map(stem).unwrap_or_default();
        let name = format!("{suite}/{}", stem(&sheet));
        let is_alone = PEERS.iter().all(|peer| !sheet.with_extension(peer.extension).exists());
        if is_alone && is_wanted(&suite, &name) {
            let (ours, _) = best(Command::new(env!("CARGO_BIN_EXE_diophant")).arg("--quiet").arg(&sheet))?;
            println!("| {name} | {ours:.3} s | | | |");
            any = true;
        }
    }
    if any { Ok(()) } else { Err(io::Error::other(format!("no benchmark is named {}", wanted.join(" or ")))) }
}

fn main() -> ExitCode {
    let (flags, wanted): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    // `cargo test --all-targets` runs this too, but without the flag.
    if flags.iter().any(|flag| flag == "--bench")
        && let Err(error) = run(&wanted)
    {
        eprintln!("\nerror: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
