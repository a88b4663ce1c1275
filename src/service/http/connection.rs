//! One connection, which ends if its client is silent or does not read.

use std::pin::{Pin, pin};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::Result;
use axum::Router;
use hyper::Request;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use rustix::net::sockopt::set_tcp_user_timeout;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;
use tokio::sync::Notify;
use tokio::sync::futures::Notified;
use tokio::time::timeout;
use tokio_rustls::TlsAcceptor;

use crate::service::brake::Peer;

/// For the TLS handshake, and for the head of each request, counted from the answer before it.
const SILENCE: Duration = Duration::from_secs(10);
/// The system closes a connection whose client takes nothing for so long.
const UNREAD_MILLISECONDS: u32 = 60_000;

pub async fn attend(socket: TcpStream, tls: Option<TlsAcceptor>, router: Router, leave: Arc<Notify>) {
    if let Err(error) = open(socket, tls, router, pin!(leave.notified())).await {
        tracing::debug!(error = format!("{error:#}"), "a connection has broken off");
    }
}

async fn open(
    socket: TcpStream,
    tls: Option<TlsAcceptor>,
    router: Router,
    mut leave: Pin<&mut Notified<'_>>,
) -> Result<()> {
    set_tcp_user_timeout(&socket, UNREAD_MILLISECONDS)?;
    socket.set_nodelay(true)?;
    let peer = Peer(socket.peer_addr()?.ip());
    let Some(tls) = tls else { return answer(socket, peer, router, leave).await };
    let secured = tokio::select! {
        secured = timeout(SILENCE, tls.accept(socket)) => secured??,
        () = &mut leave => return Ok(()),
    };
    answer(secured, peer, router, leave).await
}

async fn answer(
    stream: impl AsyncRead + AsyncWrite + Unpin + 'static,
    peer: Peer,
    router: Router,
    leave: Pin<&mut Notified<'_>>,
) -> Result<()> {
    let has_asked = AtomicBool::new(false);
    let routes = TowerToHyperService::new(router);
    let service = service_fn(|mut request: Request<Incoming>| {
        request.extensions_mut().insert(peer);
        has_asked.store(true, Ordering::Relaxed);
        routes.call(request)
    });
    let mut builder = http1::Builder::new();
    builder.timer(TokioTimer::new()).header_read_timeout(SILENCE);
    let mut connection = pin!(builder.serve_connection(TokioIo::new(stream), service));
    tokio::select! {
        ended = &mut connection => return Ok(ended?),
        () = leave => {}
    }
    // One that has never sent a whole head has nothing to finish.
    if has_asked.load(Ordering::Relaxed) {
        connection.as_mut().graceful_shutdown();
        connection.await?;
    }
    Ok(())
}
