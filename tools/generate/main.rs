//! Writes the files that derive from `src/capi`. With `--check`, fails instead if one is out of date.

mod declarations;
mod fortran;
mod header;

use std::{env, error::Error, fs, path::Path, process::ExitCode};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn run() -> Result<()> {
    let check = match env::args().skip(1).collect::<Vec<_>>().as_slice() {
        [] => false,
        [flag] if flag == "--check" => true,
        _ => return Err("usage: generate [--check]".into()),
    };
    // Read at run time: checkouts that share a target folder also share this program.
    let root = env::var("CARGO_MANIFEST_DIR").map_err(|_| "run this through `make generate`")?;
    let root = Path::new(&root);
    let interface = header::parse(&root.join("src/capi/mod.rs"))?;
    let header = header::render(&interface)?;
    update(&root.join("include/sbc.h"), &header, check)?;
    update(&root.join("fortran/sbc_c.f90"), &fortran::render(&declarations::parse(&header)?)?, check)
}

/// Leaves a current file untouched, so that nothing rebuilds.
fn update(path: &Path, text: &str, check: bool) -> Result<()> {
    if fs::read_to_string(path).is_ok_and(|old| old == text) {
        println!("{} is up to date", path.display());
    } else if check {
        return Err(format!("{} is out of date: run `make generate`", path.display()).into());
    } else {
        fs::write(path, text).map_err(|error| format!("{}: {error}", path.display()))?;
        println!("wrote {}", path.display());
    }
    Ok(())
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
