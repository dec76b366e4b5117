//! WASI 0.2 with nothing of the real world in it, except the folders that were granted.

use std::cell::RefCell;
use std::convert::Infallible;
use std::path::Path;
use std::time::Duration;

use wasmp_kernel::ExceptionKind::{FileNotFound, NotPermitted};
use wasmp_kernel::{Kernel, LogKind, Result};
use wasmtime::component::{HasData, Linker, Resource, ResourceTable};
use wasmtime_wasi::cli::{IsTerminal, StdoutStream};
use wasmtime_wasi::clocks::{WasiClocksCtxView, WasiClocksView};
use wasmtime_wasi::p2::bindings::clocks::monotonic_clock;
use wasmtime_wasi::p2::{DynPollable, OutputStream, Pollable, StreamResult};
use wasmtime_wasi::{FsPerms, HostMonotonicClock, HostWallClock, WasiCtx, WasiCtxView, WasiView};

use crate::memory::Memory;
use crate::{Grants, Instance, cache, stack};

/// How many streams, files and other resources a package may have open.
pub(crate) const RESOURCES: usize = 512;
const LINE: usize = 8 << 10;

/// The data of a store. All else about a package is in its `Instance`.
pub(crate) struct State {
    wasi: WasiCtx,
    table: ResourceTable,
    pub memory: Memory,
}

impl State {
    pub fn new(grants: &Grants, cache: Option<&Path>, seed: u64) -> Result<Self> {
        let mut wasi = WasiCtx::builder();
        wasi.stdout(Stream(0)).stderr(Stream(1));
        wasi.wall_clock(Simulated).monotonic_clock(Simulated);
        // Hash tables take this seed whenever they are first used, so it must not move the stream.
        wasi.secure_random(Simulated)
            .insecure_random(Simulated)
            .insecure_random_seed(seed.into())
            .max_random_size(1 << 20);
        wasi.allow_tcp(false).allow_udp(false).allow_ip_name_lookup(false);
        wasi.allow_blocking_current_thread(true);
        for folder in &grants.folders {
            if folder.writable && cache.is_some_and(|cache| cache::lies_in(cache, &folder.path)) {
                return Err(NotPermitted.with(format!(
                    "the folder {} cannot be writable, as the cache of compiled code is in it",
                    folder.path.display()
                )));
            }
            let access = if folder.writable { FsPerms::ReadWrite } else { FsPerms::ReadOnly };
            wasi.preopened_dir(&folder.path, &folder.mount, access).map_err(|error| {
                FileNotFound
                    .with(format!("cannot grant the folder {}: {error}", folder.path.display()))
            })?;
        }
        let mut table = ResourceTable::new();
        table.set_max_capacity(RESOURCES);
        Ok(Self {
            wasi: wasi.build(),
            table,
            memory: Memory { limit: grants.limits.memory, used: 0 },
        })
    }
}

impl WasiView for State {
    fn ctx(&mut self) -> WasiCtxView<'_> {
        WasiCtxView { ctx: &mut self.wasi, table: &mut self.table }
    }
}

pub(crate) fn add_to_linker(linker: &mut Linker<State>) -> wasmtime::Result<()> {
    wasmtime_wasi::p2::add_to_linker_sync(linker)?;
    linker.allow_shadowing(true);
    monotonic_clock::add_to_linker::<_, Simulated>(linker, |state| NoSleep(state.clocks()))
}

/// The clocks and the randomness of the simulation that is calling the package.
struct Simulated;

impl HostWallClock for Simulated {
    fn resolution(&self) -> Duration {
        Duration::from_nanos(1)
    }

    fn now(&self) -> Duration {
        let unix = stack::current(|frame| frame.kernel.epoch_time()).as_unix_nanos();
        Duration::from_nanos(unix.try_into().unwrap_or(0))
    }
}

impl HostMonotonicClock for Simulated {
    fn resolution(&self) -> u64 {
        1
    }

    fn now(&self) -> u64 {
        stack::current(|frame| frame.kernel.simulation_time()).as_nanos() as u64
    }
}

impl rand_core::TryRng for Simulated {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|bits| bits as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(stack::current(|frame| frame.kernel.random(frame.instance.tenant.id.get()))
            .unwrap_or_default())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        rand_core::utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

impl HasData for Simulated {
    type Data<'a> = NoSleep<'a>;
}

/// Simulation time cannot pass during a call, and real sleep would escape the time limit.
struct NoSleep<'a>(WasiClocksCtxView<'a>);

impl monotonic_clock::Host for NoSleep<'_> {
    fn now(&mut self) -> wasmtime::Result<u64> {
        self.0.now()
    }

    fn resolution(&mut self) -> wasmtime::Result<u64> {
        self.0.resolution()
    }

    fn subscribe_instant(&mut self, _: u64) -> wasmtime::Result<Resource<DynPollable>> {
        self.0.subscribe_duration(0)
    }

    fn subscribe_duration(&mut self, _: u64) -> wasmtime::Result<Resource<DynPollable>> {
        self.0.subscribe_duration(0)
    }
}

/// The unfinished line of a package's standard output or error.
#[derive(Default)]
pub(crate) struct Output(RefCell<Vec<u8>>);

impl Output {
    fn write(&self, kernel: &Kernel, instance: &Instance, bytes: &[u8]) {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.0.borrow_mut().extend(piece);
            if piece.ends_with(b"\n") || self.0.borrow().len() >= LINE {
                self.flush(kernel, instance);
            }
        }
    }

    pub fn flush(&self, kernel: &Kernel, instance: &Instance) {
        let line = self.0.take();
        let kind = if std::ptr::eq(self, &instance.output[0]) {
            LogKind::INFORMATION
        } else {
            LogKind::WARNING
        };
        if !line.trim_ascii().is_empty() {
            instance.tenant.log(kernel, kind, &String::from_utf8_lossy(line.trim_ascii_end()));
        }
    }
}

/// Standard output (0) or error (1), which go to the logger.
#[derive(Clone, Copy)]
struct Stream(usize);

impl IsTerminal for Stream {
    fn is_terminal(&self) -> bool {
        false
    }
}

impl StdoutStream for Stream {
    fn p2_stream(&self) -> Box<dyn OutputStream> {
        Box::new(*self)
    }

    /// Only WASI 0.3 uses this, and that is not linked.
    fn async_stream(&self) -> Box<dyn tokio::io::AsyncWrite + Send + Sync> {
        Box::new(Vec::new())
    }
}

impl OutputStream for Stream {
    fn write(&mut self, bytes: bytes::Bytes) -> StreamResult<()> {
        stack::current(|frame| {
            frame.instance.output[self.0].write(frame.kernel, frame.instance, &bytes)
        });
        Ok(())
    }

    fn flush(&mut self) -> StreamResult<()> {
        Ok(())
    }

    fn check_write(&mut self) -> StreamResult<usize> {
        Ok(LINE)
    }
}

#[wasmtime_wasi::async_trait]
impl Pollable for Stream {
    async fn ready(&mut self) {}
}
