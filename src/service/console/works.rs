//! Work on the whole portfolio, which goes on in the background while a page shows how far it is.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::Result;
use axum::http::StatusCode;

use crate::config::Config;
use crate::jobs::Desk;
use crate::service::refusal::Refusal;
use crate::service::state::Service;
use crate::system::locks::lock;

/// Long enough to spare a small portfolio the page of progress.
pub const PATIENCE: Duration = Duration::from_secs(1);
/// Of each kind, finished or not.
const MOST_WORKS: usize = 6;
/// A page asks again every few seconds. Work that nobody has asked for so long is not begun.
const ABANDONED: Duration = Duration::from_secs(90);
/// While events flow, a result is shown for so many times the time that it took, and the page says that it is behind.
const KEEPING_FACTOR: u32 = 10;
/// But at least until a page that shows the progress has loaded itself again.
const LEAST_KEEPING: Duration = Duration::from_secs(5);

/// What a result depends on, besides its key and the configuration.
#[derive(Clone, Copy, PartialEq)]
pub enum Rests {
    OnTheLog,
    /// On a state of the log that is part of the key.
    OnThePast,
}

pub enum Outlook<T> {
    /// The share that is done; absent before it has begun.
    Pending(Option<f64>),
    Ready {
        result: Arc<T>,
        is_behind: bool,
    },
}

enum Stage<T> {
    Waiting,
    Running(f64),
    Done {
        result: Arc<T>,
        keeps_until: Instant,
    },
    Failed(Refusal),
    /// Nobody waited for it any more when its turn came.
    Abandoned,
}

struct Work<K, T> {
    key: K,
    config: Arc<Config>,
    /// When it was asked for.
    log_position: u64,
    last_asked: Mutex<Instant>,
    stage: Mutex<Stage<T>>,
    ended: Condvar,
}

/// The latest works of one kind.
pub struct Works<K, T>(Mutex<Vec<Arc<Work<K, T>>>>);

impl<K, T> Default for Works<K, T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

pub struct Order<K> {
    pub key: K,
    pub rests: Rests,
    /// How long the request that starts the work waits for it.
    pub patience: Duration,
}

impl<K: PartialEq + Send + Sync + 'static, T: Send + Sync + 'static> Works<K, T> {
    /// Starts the work, unless it is under way or its result still holds. A failure is told once.
    pub fn ask(
        &self,
        service: &Arc<Service>,
        order: Order<K>,
        task: impl FnOnce(Desk<'_>) -> Result<T> + Send + 'static,
    ) -> Result<Outlook<T>, Refusal> {
        let config = service.config();
        let log_position = service.store.snapshot()?.position();
        let is_behind = |work: &Work<K, T>| order.rests == Rests::OnTheLog && work.log_position != log_position;
        let mut works = lock(&self.0);
        works.retain(|work| !matches!(*lock(&work.stage), Stage::Abandoned));
        works.retain(|work| work.key != order.key || work.config.gives_same_figures_as(&config));
        works.retain(|work| work.key != order.key || !is_behind(work) || !work.has_had_its_time());
        let known = works.iter().find(|work| work.key == order.key).cloned();
        let patience = if known.is_some() { Duration::ZERO } else { order.patience };
        let work = match known {
            Some(work) => work,
            None => {
                make_room(&mut works)?;
                let work = Arc::new(Work::new(order.key, config, log_position));
                tokio::spawn(work.clone().run(service.clone(), task));
                works.push(work.clone());
                work
            }
        };
        drop(works);
        let outlook = work.outlook(patience, is_behind(&work));
        if outlook.is_err() {
            lock(&self.0).retain(|other| !Arc::ptr_eq(other, &work));
        }
        outlook
    }
}

fn make_room<K, T>(works: &mut Vec<Arc<Work<K, T>>>) -> Result<(), Refusal> {
    if works.len() < MOST_WORKS {
        return Ok(());
    }
    let ended = works.iter().enumerate().filter(|(_, work)| !lock(&work.stage).is_pending());
    let Some((place, _)) = ended.min_by_key(|(_, work)| *lock(&work.last_asked)) else {
        return Err(Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "too much work is waiting; try again later"));
    };
    works.remove(place);
    Ok(())
}

impl<T> Stage<T> {
    fn is_pending(&self) -> bool {
        matches!(self, Self::Waiting | Self::Running(_))
    }
}

impl<K: Send + Sync + 'static, T: Send + Sync + 'static> Work<K, T> {
    fn new(key: K, config: Arc<Config>, log_position: u64) -> Self {
        let last_asked = Mutex::new(Instant::now());
        Self { key, config, log_position, last_asked, stage: Mutex::new(Stage::Waiting), ended: Condvar::new() }
    }

    fn has_had_its_time(&self) -> bool {
        match *lock(&self.stage) {
            Stage::Waiting | Stage::Running(_) => false,
            Stage::Done { keeps_until, .. } => keeps_until < Instant::now(),
            Stage::Failed(_) | Stage::Abandoned => true,
        }
    }

    fn outlook(&self, patience: Duration, is_behind: bool) -> Result<Outlook<T>, Refusal> {
        *lock(&self.last_asked) = Instant::now();
        let waited = self.ended.wait_timeout_while(lock(&self.stage), patience, |stage| stage.is_pending());
        let (stage, _) = waited.unwrap_or_else(PoisonError::into_inner);
        match &*stage {
            Stage::Waiting | Stage::Abandoned => Ok(Outlook::Pending(None)),
            Stage::Running(share) => Ok(Outlook::Pending(Some(*share))),
            Stage::Done { result, .. } => Ok(Outlook::Ready { result: result.clone(), is_behind }),
            Stage::Failed(refusal) => Err(refusal.clone()),
        }
    }

    async fn run(self: Arc<Self>, service: Arc<Service>, task: impl FnOnce(Desk<'_>) -> Result<T> + Send + 'static) {
        let stage = self.clone().attempt(&service, task).await.unwrap_or_else(Stage::Failed);
        *lock(&self.stage) = stage;
        self.ended.notify_all();
    }

    async fn attempt(
        self: Arc<Self>,
        service: &Arc<Service>,
        task: impl FnOnce(Desk<'_>) -> Result<T> + Send + 'static,
    ) -> Result<Stage<T>, Refusal> {
        let _turn = service.turn().await?;
        if lock(&self.last_asked).elapsed() > ABANDONED {
            return Ok(Stage::Abandoned);
        }
        let began = Instant::now();
        let working = service.work(move |service, _| {
            let progress =
                |done: usize, all: usize| *lock(&self.stage) = Stage::Running(done as f64 / all.max(1) as f64);
            progress(0, 1);
            task(Desk { progress: &progress, ..Desk::new(&service.store, &self.config) })
        });
        let result = Arc::new(working.await?);
        let keeping = LEAST_KEEPING.max(began.elapsed() * KEEPING_FACTOR);
        Ok(Stage::Done { result, keeps_until: Instant::now() + keeping })
    }
}
