//! Recordings in memory, for plots and data frames.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io;
use std::rc::Rc;

use indexmap::IndexMap;
use serde_json::{Value as Json, json};

use super::describe::literals;
use super::request::Wanted;
use super::{Answer, Refusal};
use crate::json::to_json;
use crate::recorder::{Column, Recorder, Sink, weight};
use crate::scenario::Recording;
use crate::smp::ExceptionKind::{LimitExceeded, NotFound};
use crate::smp::Simple;
use crate::{Duration, Run, Simulation};

const MOST_TABLES: usize = 64;
/// About how much memory one may take before its oldest rows are forgotten.
const MOST_BYTES: usize = 512 << 20;
/// About how many values go in one answer, so that the simulation does not wait long for it.
const PAGE: usize = 20_000;

/// They are the last of the run's recorders, in this order.
#[derive(Default)]
pub(super) struct Tables {
    by_id: IndexMap<u64, Table>,
    last_id: u64,
}

#[derive(Clone)]
struct Table(Rc<RefCell<Rows>>);

struct Rows {
    columns: Vec<Column>,
    rows: VecDeque<(Duration, Vec<Simple>)>,
    most: usize,
    forgotten: u64,
    bytes: usize,
}

fn bytes_of(row: &[Simple]) -> usize {
    size_of::<(Duration, Vec<Simple>)>() + row.iter().map(weight).sum::<usize>()
}

impl Sink for Table {
    fn write(&mut self, time: Duration, row: &[Simple]) -> io::Result<()> {
        let table = &mut *self.0.borrow_mut();
        table.rows.push_back((time, row.into()));
        table.bytes += bytes_of(row);
        while (table.rows.len() > table.most || table.bytes > MOST_BYTES)
            && let Some((_, oldest)) = table.rows.pop_front()
        {
            table.bytes -= bytes_of(&oldest);
            table.forgotten += 1;
        }
        Ok(())
    }
}

impl Tables {
    pub fn start(&mut self, run: &mut Run, wanted: Wanted) -> Answer {
        if self.by_id.len() >= MOST_TABLES {
            return Err(LimitExceeded
                .with(format!("{MOST_TABLES} recordings are in memory; discard one"))
                .into());
        }
        let Wanted { paths, every, on_change, rows } = wanted;
        let recording = Recording { paths, every: every.map(|time| time.0), on_change, out: None };
        let recorder = Recorder::new(run.simulation, &recording)?;
        let describe = |it: &Column| json!({ "path": it.name, "unit": it.unit, "primitive": it.kind.to_string(), "literals": literals(&it.literals) });
        self.last_id += 1;
        let answer = json!({ "id": self.last_id, "columns": recorder.columns().iter().map(describe).collect::<Json>() });
        let (columns, most) = (recorder.columns().into(), rows.unwrap_or(usize::MAX));
        let table = Table(Rc::new(
            Rows { columns, rows: VecDeque::new(), most, forgotten: 0, bytes: 0 }.into(),
        ));
        let mut recorder = recorder.to(table.clone());
        recorder.start(run.simulation, run.reached, true);
        run.recorders.push(recorder);
        self.by_id.insert(self.last_id, table);
        Ok(answer)
    }

    fn index(&self, id: u64) -> Result<usize, Refusal> {
        self.by_id
            .get_index_of(&id)
            .ok_or_else(|| NotFound.with(format!("there is no recording {id}")).into())
    }

    pub fn rows(&self, id: u64, since: u64) -> Answer {
        let Rows { columns, rows, forgotten, .. } = &*self.by_id[self.index(id)?].0.borrow();
        let start = (since.saturating_sub(*forgotten) as usize).min(rows.len());
        let page = rows.range(start..).take(PAGE / (columns.len() + 1) + 1);
        let cells = |(index, column): (usize, &Column)| -> Json {
            page.clone().map(|(_, row)| to_json(&column.value(&row[index]))).collect()
        };
        Ok(json!({
            "first": forgotten + start as u64,
            "end": forgotten + rows.len() as u64,
            "time_ns": page.clone().map(|(time, _)| time.as_nanos()).collect::<Json>(),
            "values": columns.iter().enumerate().map(cells).collect::<Json>(),
        }))
    }

    pub fn discard(&mut self, run: &mut Run, id: u64) -> Answer {
        let index = self.index(id)?;
        run.recorders.remove(run.recorders.len() - self.by_id.len() + index);
        self.by_id.shift_remove_index(index);
        Ok(json!({}))
    }

    /// Drops the rows that a restore has undone, and those after `parting`, which are another branch's.
    pub fn rewind(&mut self, simulation: &Simulation, parting: Duration) {
        let now = simulation.simulation_time();
        let is_open = simulation.next_event_time() == Some(now);
        for table in self.by_id.values() {
            let table = &mut *table.0.borrow_mut();
            while let Some((_, row)) = table
                .rows
                .pop_back_if(|(time, _)| *time > now.min(parting) || *time == now && is_open)
            {
                table.bytes -= bytes_of(&row);
            }
        }
    }
}
