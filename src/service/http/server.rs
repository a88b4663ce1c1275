//! Listens, and keeps the connections within what the process can afford.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use axum::{Router, middleware};
use rustix::process::{Resource, getrlimit};
use tokio::net::TcpListener;
use tokio::sync::{Notify, watch};
use tokio::task::{JoinHandle, JoinSet};
use tokio::time::timeout;

use super::{access, connection, routes};
use crate::service::console;
use crate::service::state::Service;

const MOST_CONNECTIONS: u64 = 1024;
/// Connections get at most one in so many of the files that the process may open. The store needs the others.
const FILES_PER_CONNECTION: u64 = 4;
/// While there is no room, one more connection is asked to leave this often.
const EVICTION: Duration = Duration::from_millis(5);
const AFTER_FAILURE: Duration = Duration::from_millis(200);

pub struct Listening {
    /// With the port that the system has chosen, if it was asked to.
    pub address: SocketAddr,
    pub task: JoinHandle<()>,
}

pub async fn listen(service: Arc<Service>, address: SocketAddr, stopping: watch::Receiver<bool>) -> Result<Listening> {
    let listener = TcpListener::bind(address).await.with_context(|| format!("cannot listen on {address}"))?;
    let credentials = service.credentials();
    let address = listener.local_addr()?;
    tracing::info!(%address, https = credentials.tls.is_some(), "listening");
    if !address.ip().is_loopback() && credentials.tls.is_none() {
        tracing::warn!(
            "this address is not loopback, and the service speaks plain HTTP; set http.certificate_file and \
             http.key_file, or put a proxy with TLS before it"
        );
    }
    if !credentials.can_read() {
        tracing::warn!("no read token is set (BESTAND_READ_TOKEN or http.read_token_file), so only /health answers");
    }
    let guard = middleware::from_fn_with_state(service.clone(), access::guard);
    let router = routes::router().layer(guard).with_state(service.clone());
    let router = router.merge(console::router(&service)?).layer(middleware::map_response(access::with_common_headers));
    let server = Server { service, router, connections: JoinSet::new(), leave: Arc::default() };
    Ok(Listening { address, task: tokio::spawn(server.run(listener, stopping)) })
}

struct Server {
    service: Arc<Service>,
    router: Router,
    connections: JoinSet<()>,
    /// Each notice reaches the oldest connection, which closes as soon as it has no request.
    leave: Arc<Notify>,
}

impl Server {
    async fn run(mut self, listener: TcpListener, mut stopping: watch::Receiver<bool>) {
        tokio::select! {
            () = self.accept(listener) => {}
            // An error means that the sender is gone, which is a stop too.
            _ = stopping.wait_for(|stop| *stop) => {}
        }
        self.leave.notify_waiters();
        while self.connections.join_next().await.is_some() {}
    }

    /// Never ends.
    async fn accept(&mut self, listener: TcpListener) {
        let files = getrlimit(Resource::Nofile).current.unwrap_or(u64::MAX);
        let most = (files / FILES_PER_CONNECTION).clamp(1, MOST_CONNECTIONS) as usize;
        loop {
            match listener.accept().await {
                Ok((socket, _)) => {
                    self.make_room(most).await;
                    let tls = self.service.credentials().tls.clone();
                    self.connections.spawn(connection::attend(socket, tls, self.router.clone(), self.leave.clone()));
                }
                Err(error) => {
                    tracing::warn!(%error, "a connection could not be accepted");
                    tokio::time::sleep(AFTER_FAILURE).await;
                }
            }
        }
    }

    /// Idle connections give way, so that they cannot lock the others out.
    async fn make_room(&mut self, most: usize) {
        while self.connections.try_join_next().is_some() {}
        while self.connections.len() >= most {
            self.leave.notify_one();
            // If that one is still busy, the next is asked.
            let _ = timeout(EVICTION, self.connections.join_next()).await;
        }
    }
}
