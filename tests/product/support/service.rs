//! A running `bestand serve`.

use std::fs::File;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};

use serde_json::Value;

use super::{Site, eventually, signal};

pub const READ_TOKEN: &str = "secret-token-for-reading";
pub const WRITE_TOKEN: &str = "secret-token-for-writing";

pub struct Service {
    process: Child,
    log: PathBuf,
}

impl Service {
    /// Returns once it listens.
    pub fn start(site: &Site, arguments: &str) -> Self {
        Self::start_by(site, arguments, |arguments| site.command(arguments))
    }

    /// The same, with the command that `command` makes of all arguments.
    pub fn start_by(site: &Site, arguments: &str, command: impl FnOnce(&str) -> Command) -> Self {
        let mut command = command(&format!("serve --listen 127.0.0.1:0 --format json --log debug {arguments}"));
        Self::spawn(site, command.stdout(Stdio::null()))
    }

    /// `demo --serve` in the site's folder itself. Returns it with its link.
    pub fn demo(site: &Site, persons: u32) -> (Self, String) {
        let arguments =
            format!("demo --serve --out . --persons {persons} --listen 127.0.0.1:0 --format json --log debug");
        let service =
            Self::spawn(site, site.command(&arguments).stdout(File::create(site.path("result.json")).unwrap()));
        let result: Value = eventually("the link", || serde_json::from_str(&site.read("result.json")).ok());
        (service, result["link"].as_str().unwrap().to_owned())
    }

    fn spawn(site: &Site, command: &mut Command) -> Self {
        let log = site.path(format!("log-{}", fastrand::u64(..)));
        let mut service = Self { process: command.stderr(File::create(&log).unwrap()).spawn().unwrap(), log };
        service.await_line("listening");
        service
    }

    pub fn signal(&self, name: &str) {
        signal(&self.process, name);
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(&self.log).unwrap()
    }

    fn line(&self, message: &str) -> Option<Value> {
        self.log()
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(line).ok())
            .find(|line| line["message"] == message)
    }

    pub fn await_line(&mut self, message: &str) {
        eventually(message, || {
            let (ended, line) = (self.process.try_wait().unwrap(), self.line(message));
            assert!(ended.is_none() || line.is_some(), "the service has ended: {}", self.log());
            line
        });
    }

    pub fn address(&self) -> String {
        self.line("listening").unwrap()["address"].as_str().unwrap().to_owned()
    }

    /// A POST if there is a body.
    pub fn request(&self, path: &str, token: Option<&str>, body: Option<&str>) -> (u16, String) {
        let agent: ureq::Agent = ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into();
        let request = ureq::http::Request::builder()
            .method(if body.is_some() { "POST" } else { "GET" })
            .uri(format!("http://{}{path}", self.address()));
        let request = token
            .into_iter()
            .fold(request, |request, token| request.header("Authorization", format!("Bearer {token}")));
        let mut response = agent.run(request.body(body.unwrap_or_default()).unwrap()).unwrap();
        (response.status().as_u16(), response.body_mut().read_to_string().unwrap())
    }

    #[track_caller]
    pub fn get(&self, path: &str) -> Value {
        let (status, body) = self.request(path, Some(READ_TOKEN), None);
        assert_eq!(status, 200, "{path}: {body}");
        serde_json::from_str(&body).unwrap()
    }

    pub fn metric(&self, name: &str) -> Option<u64> {
        self.request("/metrics", Some(READ_TOKEN), None)
            .1
            .lines()
            .find_map(|line| line.strip_prefix(&format!("bestand_{name} "))?.parse().ok())
    }

    #[track_caller]
    pub fn await_metric(&mut self, name: &str, value: u64) {
        eventually(&format!("{name} to be {value}"), || {
            assert_eq!(self.process.try_wait().unwrap(), None, "{}", self.log());
            (self.metric(name) == Some(value)).then_some(())
        });
    }

    pub fn await_end(&mut self) -> ExitStatus {
        eventually("the service to end", || self.process.try_wait().unwrap())
    }

    /// Sends SIGTERM, and expects a clean stop.
    pub fn stop(&mut self) {
        self.signal("TERM");
        assert!(self.await_end().success() && self.line("stopped").is_some(), "{}", self.log());
    }
}

/// `kill -9`.
impl Drop for Service {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
