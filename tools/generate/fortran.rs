//! The Fortran module `sbc_c`.

use crate::Result;
use crate::declarations::{Declarations, Function, Variable};

/// The pointer arguments that stand for one number. C's types cannot tell them from arrays.
const SCALAR_OUTPUTS: [&str; 4] = ["measure", "diameter", "n_evaluations", "stamp"];

const OPENING: &str = "\
! The C interface of libsbc under its C names; sbc.h documents it. Handles are type(c_ptr),
! callbacks are type(c_funptr), and an array that is left out is passed as NULL.
! Generated from src/capi by `make generate`. Do not edit.
module sbc_c
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr
  implicit none
  private :: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr

";

pub fn render(interface: &Declarations) -> Result<String> {
    let mut text = OPENING.to_owned();
    for (name, value) in &interface.constants {
        text += &format!("  integer(c_int32_t), parameter :: {name} = {value}\n");
    }
    for (is_callback, functions) in [(true, &interface.callbacks), (false, &interface.functions)] {
        let bodies = functions.iter().map(|function| body(function, is_callback, interface));
        let bodies = bodies.collect::<Result<Vec<_>>>()?.join("\n");
        text += &format!(
            "\n  {}interface\n{bodies}  end interface\n",
            if is_callback { "abstract " } else { "" }
        );
    }
    Ok(text + "end module sbc_c\n")
}

fn body(function: &Function, is_callback: bool, interface: &Declarations) -> Result<String> {
    let Function { head, arguments } = function;
    let name = &head.name;
    let returned = match (head.is_pointer, head.base_type.as_str()) {
        (true, _) => Some("type(c_ptr)"),
        (false, "void") => None,
        (false, other) => {
            Some(scalar(other).ok_or(format!("{name} returns {other}, which has no Fortran type"))?)
        }
    };
    let kind = if returned.is_some() { "function" } else { "subroutine" };
    let names: Vec<&str> = arguments.iter().map(|argument| argument.name.as_str()).collect();
    let label = if is_callback { String::new() } else { format!(", name=\"{name}\"") };
    let mut text = wrap(&format!("    {kind} {name}({}) bind(c{label})", names.join(", ")));
    text += "      import\n";
    for argument in arguments {
        text += &format!("      {}\n", declaration(argument, is_callback, interface)?);
    }
    if let Some(returned) = returned {
        text += &format!("      {returned} :: {name}\n");
    }
    Ok(text + &format!("    end {kind} {name}\n"))
}

fn declaration(argument: &Variable, in_callback: bool, interface: &Declarations) -> Result<String> {
    let Variable { name, base_type, is_const, is_pointer } = argument;
    let intent = if *is_const { "in" } else { "inout" };
    let optional = if in_callback { "" } else { ", optional" };
    let shape = if SCALAR_OUTPUTS.contains(&name.as_str()) { "" } else { "(*)" };
    Ok(match (scalar(base_type), is_pointer) {
        (Some(kind), false) => format!("{kind}, value :: {name}"),
        (Some(kind), true) => format!("{kind}, intent({intent}){optional} :: {name}{shape}"),
        (None, true) if base_type == "void" || base_type.starts_with("sbc_") => {
            format!("type(c_ptr), value :: {name}")
        }
        (None, false) if interface.callbacks.iter().any(|callback| callback.head.name == *base_type) => {
            format!("type(c_funptr), value :: {name}")
        }
        _ => return Err(format!("{name} is a {base_type}, which has no Fortran type").into()),
    })
}

fn scalar(c_type: &str) -> Option<&'static str> {
    match c_type {
        "int32_t" | "sbc_status" => Some("integer(c_int32_t)"),
        "int64_t" => Some("integer(c_int64_t)"),
        "double" => Some("real(c_double)"),
        "char" => Some("character(kind=c_char)"),
        _ => None,
    }
}

/// Continues a long statement on further lines.
fn wrap(statement: &str) -> String {
    match statement.get(..108).and_then(|start| start.rfind(' ')) {
        Some(cut) => format!("{} &\n{}", &statement[..cut], wrap(&format!("       {}", &statement[cut..]))),
        None => format!("{statement}\n"),
    }
}
