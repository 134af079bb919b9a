//! Names the shared library, extracts the simplex tables so that the rest of their crate is not linked, and
//! compiles the C that stands in for assembly on other processors than x86-64 and AArch64.

use quadraturerules::{Domain, QuadratureRule, single_integral_quadrature};
use std::{env, fs, path::Path};

/// Rust source for the Xiao-Gimbutas rules of degree 1 to `top`, as barycentric points and weights.
fn tables(name: &str, domain: Domain, top: usize) -> String {
    let rules: Vec<String> = (1..=top)
        .map(|degree| {
            let (points, weights) = single_integral_quadrature(QuadratureRule::XiaoGimbutas, domain, degree)
                .expect("the degree is tabulated");
            format!("(&{points:?}, &{weights:?})")
        })
        .collect();
    format!("static {name}: [(&[f64], &[f64]); {top}] = [{}];\n", rules.join(",\n"))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let source = tables("TRIANGLE", Domain::Triangle, 30) + &tables("TETRAHEDRON", Domain::Tetrahedron, 15);
    let folder = env::var("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join("xiao_gimbutas.rs"), source).expect("OUT_DIR is writable");

    if !env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64" || arch == "aarch64") {
        println!("cargo::rerun-if-changed=src/capi/float_env/portable.c");
        cc::Build::new().file("src/capi/float_env/portable.c").compile("float_env");
    }

    if env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libsbc.0.dylib");
    } else if env::var("CARGO_CFG_UNIX").is_ok() {
        // nodelete: the caches and thread-local buffers outlive a dlclose.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libsbc.so.0,-z,nodelete");
    }
}
