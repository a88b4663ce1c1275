//! The tokens that open the HTTP interface, and the certificate with which it proves itself.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, ensure};
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::crypto::ring;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};

use crate::config::{HttpSettings, Right, Secret, TlsIdentity};
use crate::system::files;

/// The name of the token that `demo --serve` makes up.
const DEMO: &str = "demo";

/// A secret's hash, so that comparing takes the same time whatever the lengths.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fingerprint([u8; 32]);

impl Fingerprint {
    pub fn of(secret: &str) -> Self {
        Self(Sha256::digest(secret).into())
    }
}

#[derive(Clone)]
pub struct Token {
    pub name: String,
    rights: Vec<Right>,
    fingerprint: Fingerprint,
    /// A link stays in the browser's history, so only the demo's token may stand in one.
    pub opens_by_link: bool,
}

impl Token {
    fn new(name: String, rights: Vec<Right>, secret: &Secret) -> Self {
        Self { name, rights, fingerprint: Fingerprint::of(secret.expose()), opens_by_link: false }
    }

    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    pub fn has(&self, wanted: Right) -> bool {
        self.rights.iter().any(|right| right.includes(wanted))
    }
}

#[derive(Clone, Default)]
pub struct Credentials {
    /// The read token and the write token, which are read at the start alone.
    unnamed: Vec<Token>,
    named: Vec<Token>,
    pub tls: Option<TlsAcceptor>,
}

impl Credentials {
    pub fn read(settings: &HttpSettings) -> Result<Self> {
        let mut credentials = Self::default();
        credentials.add_unnamed(Right::Read, "BESTAND_READ_TOKEN", settings.read_token_file.as_deref())?;
        credentials.add_unnamed(Right::Write, "BESTAND_WRITE_TOKEN", settings.write_token_file.as_deref())?;
        credentials.renew(settings)?;
        Ok(credentials)
    }

    pub fn add_demo(&mut self, secret: &Secret) {
        self.unnamed.push(Token { opens_by_link: true, ..Token::new(DEMO.to_owned(), vec![Right::Read], secret) });
    }

    fn add_unnamed(&mut self, right: Right, variable: &str, file: Option<&Path>) -> Result<()> {
        let Some(secret) = Secret::find(variable, file)? else { return Ok(()) };
        ensure!(self.find(secret.expose()).is_none(), "the read token and the write token must differ");
        self.unnamed.push(Token::new(right.to_string(), vec![right], &secret));
        Ok(())
    }

    /// Takes what it can, and returns the first fault. A token with a fault opens nothing, and HTTPS is never given up.
    pub fn renew(&mut self, settings: &HttpSettings) -> Result<()> {
        self.named.clear();
        let mut outcome = Ok(());
        for named in &settings.tokens {
            let added = self.add_named(&named.name, &named.rights, &named.token_file);
            outcome = outcome.and(added.with_context(|| format!("the token {:?} cannot be used", named.name)));
        }
        if let Some(identity) = &settings.identity {
            self.tls = Some(acceptor(identity)?);
        }
        outcome
    }

    fn add_named(&mut self, name: &str, rights: &[Right], file: &Path) -> Result<()> {
        let secret = Secret::read(file)?.with_context(|| format!("{} is empty", file.display()))?;
        if let Some(other) = self.find(secret.expose()) {
            return Err(anyhow!("it must differ from the token {:?}", other.name));
        }
        self.named.push(Token::new(name.to_owned(), rights.to_vec(), &secret));
        Ok(())
    }

    fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.unnamed.iter().chain(&self.named)
    }

    pub fn find(&self, given: &str) -> Option<&Token> {
        self.with_fingerprint(Fingerprint::of(given))
    }

    pub fn with_fingerprint(&self, given: Fingerprint) -> Option<&Token> {
        self.tokens().find(|token| token.fingerprint.0.ct_eq(&given.0).into())
    }

    pub fn can_read(&self) -> bool {
        self.tokens().any(|token| token.rights.iter().any(|right| *right != Right::Write))
    }
}

fn acceptor(TlsIdentity { certificate_file, key_file }: &TlsIdentity) -> Result<TlsAcceptor> {
    let no_certificate = || format!("{} has no certificate in PEM", certificate_file.display());
    let chain = CertificateDer::pem_reader_iter(files::open(certificate_file)?);
    let chain = chain.collect::<Result<Vec<_>, _>>().with_context(no_certificate)?;
    ensure!(!chain.is_empty(), no_certificate());
    // The parser's message could quote the key.
    let key = PrivateKeyDer::from_pem_reader(files::open(key_file)?)
        .map_err(|_| anyhow!("{} has no private key in PEM, or one with a passphrase", key_file.display()))?;
    #[expect(deprecated, reason = "it lacks post-quantum key exchange, but is the one that the NATS client uses")]
    let provider = ring::default_provider();
    let config = ServerConfig::builder_with_provider(Arc::new(provider))
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(chain, key)
        .with_context(|| format!("{} and {} do not make a pair", certificate_file.display(), key_file.display()))?;
    Ok(TlsAcceptor::from(Arc::new(config)))
}
