//! The C header, by cbindgen.

use crate::Result;
use cbindgen::{Bindings, Builder, Config, DocumentationStyle, Language, SortKey, Style};
use std::{fs, path::Path};

/// The interface in the files that `module` re-exports, in that order. Its own comment opens the header.
pub fn parse(module: &Path) -> Result<Bindings> {
    let source = fs::read_to_string(module).map_err(|error| format!("{}: {error}", module.display()))?;
    let conventions: String = source
        .lines()
        .filter_map(|line| line.strip_prefix("//!"))
        .map(|line| format!(" *{line}\n"))
        .collect();

    let config = Config {
        language: Language::C,
        cpp_compat: true,
        header: Some(format!("/*\n{conventions} */")),
        autogen_warning: Some("/* Generated from src/capi by `make generate`. Do not edit. */".into()),
        // BlueZ's audio codec has an sbc.h too, guarded by __SBC_H.
        include_guard: Some("SBC_CUBATURE_H".into()),
        no_includes: true,
        sys_includes: vec!["stdint.h".into()],
        style: Style::Type,
        sort_by: SortKey::None,
        documentation_style: DocumentationStyle::Doxy,
        line_length: 110,
        ..Config::default()
    };

    // Given the private files too, cbindgen would declare the C functions that they import.
    let public = source.lines().filter_map(|line| line.strip_prefix("pub use ")?.split("::").next());
    let files = public.map(|name| module.with_file_name(name).with_extension("rs"));
    Ok(files.fold(Builder::new().with_config(config), Builder::with_src).generate()?)
}

/// The text of `sbc.h`.
pub fn render(interface: &Bindings) -> Result<String> {
    let mut bytes = Vec::new();
    interface.write(&mut bytes);
    Ok(fold_short_comments(&String::from_utf8(bytes)?))
}

/// cbindgen spreads a comment of one line over three.
fn fold_short_comments(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let (mut rest, mut folded) = (lines.as_slice(), String::new());
    loop {
        rest = match rest {
            ["/**", only, " */", tail @ ..] => {
                folded += &format!("/*{} */\n", only.trim_start());
                tail
            }
            [line, tail @ ..] => {
                folded += &format!("{line}\n");
                tail
            }
            [] => return folded,
        };
    }
}
