//! `wasmp cpp`.

use std::env;
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use wasmp_project::cpp;

use super::new::refused;
use super::terminal;

#[derive(clap::Subcommand)]
pub enum Args {
    /// Print the path of a CMake toolchain file that builds packages
    #[command(after_help = "Example:\n  \
        cmake -B build --toolchain \"$(wasmp cpp toolchain)\" -DWASMP_PACKAGES=power")]
    Toolchain {
        /// A folder with your own copy of the standard's Smp folder, to use in place of the SDK's
        #[arg(long, value_name = "DIR")]
        smp_headers: Option<PathBuf>,
    },
    /// Link objects and libraries into a package
    #[command(after_help = "Example:\n  \
        sdk=$(dirname \"$(wasmp cpp toolchain)\")\n  \
        clang --config=\"$sdk/compile.cfg\" -DWASMP_PACKAGE='\"Power\"' -c *.cpp \"$sdk/src/name.cpp\"\n  \
        wasmp cpp link --sdk \"$sdk\" --out power.wasm -- *.o")]
    Link {
        /// The folder of the toolchain file
        #[arg(long, value_name = "DIR")]
        sdk: PathBuf,
        /// The package to write
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
        /// Inputs and options for clang
        #[arg(last = true, required = true)]
        arguments: Vec<OsString>,
    },
}

pub fn run(args: Args) -> anyhow::Result<()> {
    match args {
        Args::Toolchain { smp_headers } => {
            let file = cpp::cmake_toolchain(&env::current_exe()?, smp_headers.as_deref());
            Ok(writeln!(terminal::stdout(), "{}", file.map_err(refused)?.display())?)
        }
        Args::Link { sdk, out, arguments } => cpp::link(&sdk, &arguments, &out).map_err(refused),
    }
}
