//! Listens, and puts the guard before the routes.

use std::net::SocketAddr;
use std::sync::Arc;

use anyhow::{Context, Result};
use axum::middleware;
use tokio::net::TcpListener;
use tokio::sync::watch;
use tokio::task::JoinHandle;

use super::access::{self, Tokens};
use super::routes;
use crate::service::state::Service;

/// Returns the server's task once the address is bound.
pub async fn listen(
    service: Arc<Service>,
    address: SocketAddr,
    tokens: Tokens,
    stopping: watch::Receiver<bool>,
) -> Result<JoinHandle<()>> {
    let listener = TcpListener::bind(address).await.with_context(|| format!("cannot listen on {address}"))?;
    tracing::info!(address = %listener.local_addr()?, "listening");
    if !address.ip().is_loopback() {
        tracing::warn!(
            "this address is not loopback, and the service speaks plain HTTP; put a proxy with TLS before it"
        );
    }
    if !tokens.can_read() {
        tracing::warn!("no read token is set (BESTAND_READ_TOKEN or http.read_token_file), so only /health answers");
    }
    let guard = middleware::from_fn_with_state(Arc::new(tokens), access::guard);
    let router = routes::router().layer(guard).with_state(service);
    let server = axum::serve(listener, router).with_graceful_shutdown(stopped(stopping));
    Ok(tokio::spawn(async {
        if let Err(error) = server.await {
            tracing::error!(%error, "the HTTP server has ended");
        }
    }))
}

async fn stopped(mut stopping: watch::Receiver<bool>) {
    // An error means that the sender is gone, which is a stop too.
    let _ = stopping.wait_for(|stop| *stop).await;
}
