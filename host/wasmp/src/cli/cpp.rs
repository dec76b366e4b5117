//! `wasmp cpp`.

use std::env;
use std::io::{self, Write};
use std::path::PathBuf;

use wasmp_project::cpp;

use super::new::refused;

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
    /// Make a module that was linked with the C++ SDK a package, in place
    #[command(after_help = "Example:\n  wasmp cpp finish build/power.wasm")]
    Finish {
        /// The module
        file: PathBuf,
    },
}

pub fn run(args: Args) -> anyhow::Result<()> {
    match args {
        Args::Toolchain { smp_headers } => {
            let file = cpp::cmake_toolchain(&env::current_exe()?, smp_headers.as_deref());
            Ok(writeln!(io::stdout(), "{}", file.map_err(refused)?.display())?)
        }
        Args::Finish { file } => Ok(cpp::finish_package(&file).map_err(refused)?),
    }
}
