//! The declarations of the generated header, which is regular enough to split at its punctuation.

use crate::Result;

/// A C type and a name, as in `const double *xy`.
pub struct Variable {
    pub name: String,
    pub base_type: String,
    pub is_const: bool,
    pub is_pointer: bool,
}

pub struct Function {
    /// The function's name, and the type that it returns.
    pub head: Variable,
    pub arguments: Vec<Variable>,
}

#[derive(Default)]
pub struct Declarations {
    pub constants: Vec<(String, String)>,
    pub callbacks: Vec<Function>,
    pub functions: Vec<Function>,
}

pub fn parse(header: &str) -> Result<Declarations> {
    let mut pieces = header.split("/*");
    let mut code = pieces.next().unwrap_or_default().to_owned();
    code.extend(pieces.filter_map(|piece| Some(piece.split_once("*/")?.1)));

    let (mut found, mut statements) = (Declarations::default(), String::new());
    for line in code.lines() {
        match line.split_whitespace().collect::<Vec<_>>().as_slice() {
            ["#define", name, value] => found.constants.push((name.to_string(), value.to_string())),
            [first, ..] if first.starts_with(['#', '}']) || *first == "extern" => {}
            _ => statements.extend([line, " "]),
        }
    }
    for statement in statements.split(';').map(str::trim).filter(|statement| statement.ends_with(')')) {
        match statement.strip_prefix("typedef ") {
            Some(pointer) => {
                found.callbacks.push(function(&pointer.replacen("(*", "", 1).replacen(')', "", 1))?)
            }
            None => found.functions.push(function(statement)?),
        }
    }
    Ok(found)
}

fn function(text: &str) -> Result<Function> {
    let (head, arguments) =
        text.trim_end_matches(')').split_once('(').ok_or(format!("cannot read `{text}`"))?;
    let arguments = arguments.split(',').filter(|argument| argument.trim() != "void");
    Ok(Function { head: variable(head)?, arguments: arguments.map(variable).collect::<Result<_>>()? })
}

fn variable(text: &str) -> Result<Variable> {
    let words: Vec<&str> = text.split([' ', '*']).filter(|word| !word.is_empty()).collect();
    let (&[base_type, name] | &["const", base_type, name]) = words.as_slice() else {
        return Err(format!("cannot read `{text}`").into());
    };
    let (is_const, is_pointer) = (words.len() == 3, text.contains('*'));
    Ok(Variable { name: name.into(), base_type: base_type.into(), is_const, is_pointer })
}
