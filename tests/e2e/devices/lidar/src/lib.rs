//! What stands below and above Demo-Sat-2's lidar driver. The test generates `sheets`.

mod sheets;

use sheets::com::n7space::hwas::Byte;
use sheets::com::n7space::tf_luna::{
    TfLunaData, TfLunaDataFrameErr, TfLunaInterfaceType, TfLunaReturnInterfaceType,
};
use sheets::com::n7space::uart_hwas::{
    UartHwas, UartHwasConfig, UartHwasInterfaceType, UartHwasInterfaceTypeUser,
};
use wasmp_sdk::prelude::*;

/// A serial port that receives a byte of `line` each millisecond, once it is asked to read.
#[derive(Model)]
#[smp(uuid = "4a3f6f0e-58a1-4d53-9c1e-7b0d2c5e9a01", implements(UartHwasInterfaceType))]
pub struct Uart {
    line: Field<Vec<u8>>,
    received: Field<u32>,
    instance: Field<i32>,
    users: Reference<dyn UartHwasInterfaceTypeUser>,
}

#[methods]
impl Uart {
    #[entry_point]
    fn receive(&self) -> Result {
        let Some(&byte) = self.line.get().get(self.received.get() as usize) else { return Ok(()) };
        self.received.update(|count| count + 1);
        self.users.all().iter().try_for_each(|user| user.on_read_byte_async_cmd(Byte(byte)))
    }
}

impl UartHwasInterfaceType for Uart {
    fn init_uart_cmd(&self, uart: &mut UartHwas, config: UartHwasConfig) -> Result {
        self.instance.set(config.m_instance as i32);
        uart.m_irq_number.0 = 44;
        Ok(())
    }

    fn read_byte_async_cmd(&self, _: UartHwas) -> Result {
        let period = Duration::from_millis(1);
        scheduler::add(Self::RECEIVE, When::After(period), Cycle::every(period)).map(drop)
    }

    fn send_byte_async_cmd(&self, _: UartHwas, _: Byte) -> Result {
        self.users.all().iter().try_for_each(|user| user.on_send_byte_async_cmd(Byte(1)))
    }
}

/// Starts the driver, and keeps what it reports.
#[derive(Model)]
#[smp(uuid = "4a3f6f0e-58a1-4d53-9c1e-7b0d2c5e9a02", implements(TfLunaReturnInterfaceType))]
pub struct Application {
    data: Field<TfLunaData>,
    errors: Field<String>,
    lidar: Reference<dyn TfLunaInterfaceType>,
    parts: Container,
}

impl Lifecycle for Application {
    fn connect(&self) -> Result {
        self.lidar.all().iter().try_for_each(|lidar| lidar.init_tf_luna_cmd())
    }
}

impl TfLunaReturnInterfaceType for Application {
    fn read_data_cmd(&self, data: TfLunaData) -> Result {
        self.data.set(data);
        Ok(())
    }

    fn error_read_data_cmd(&self, error: TfLunaDataFrameErr) -> Result {
        self.errors.set(format!("{}{error:?};", self.errors.get()));
        Ok(())
    }
}

package!(Bench: Uart, Application);
