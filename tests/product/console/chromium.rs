//! A real Chromium, driven through chromedriver.

use std::net::TcpStream;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use fantoccini::elements::Element;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use rustix::process::{Pid, Signal, geteuid, kill_process_group};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{eventually, free_port};

/// It only keeps a failure from hanging.
const PATIENCE: Duration = Duration::from_secs(180);
/// Chromium saves nothing into the home folder itself.
const DOWNLOADS: &str = "downloads";

/// Leads a process group, which has the browser too.
struct Driver(Child);

impl Drop for Driver {
    fn drop(&mut self) {
        let _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        let _ = self.0.wait();
    }
}

pub struct Chromium {
    pub client: Client,
    /// The driver's.
    url: String,
    _driver: Driver,
    /// Has its profile and its downloads.
    folder: TempDir,
}

impl Chromium {
    pub async fn start(accepted_languages: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let port = free_port();
        let mut command = Command::new("chromedriver");
        command.arg(format!("--port={port}")).env("HOME", folder.path()).env("TMPDIR", folder.path());
        let driver =
            Driver(command.stdout(Stdio::null()).process_group(0).spawn().expect("chromedriver is on the PATH"));
        eventually("chromedriver", || TcpStream::connect(("127.0.0.1", port)).ok());

        let mut arguments = vec![
            "--headless",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--no-proxy-server",
            "--disable-background-networking",
            "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ];
        if geteuid().is_root() {
            // Its sandbox does not start for root.
            arguments.push("--no-sandbox");
        }
        let preferences = json!({ "intl.accept_languages": accepted_languages, "download.default_directory": folder.path().join(DOWNLOADS) });
        let mut options = json!({ "args": arguments, "prefs": preferences });
        if let Ok(browser) = std::env::var("BESTAND_TEST_BROWSER") {
            options["binary"] = browser.into();
        }
        let mut builder = ClientBuilder::new(HttpConnector::new());
        builder.capabilities([("goog:chromeOptions".to_owned(), options)].into_iter().collect());
        let url = format!("http://127.0.0.1:{port}");
        let client = builder.connect(&url).await.unwrap();
        Self { client, url, _driver: driver, folder }
    }

    pub async fn click_link(&self, text: &str) {
        self.find(Locator::LinkText(text)).await.click().await.unwrap();
    }

    pub async fn find(&self, locator: Locator<'_>) -> Element {
        self.client.wait().at_most(PATIENCE).for_element(locator).await.unwrap()
    }

    /// Into whatever has the focus, once that is a field.
    pub async fn type_keys(&self, keys: &str) {
        self.find(Locator::Css("input:focus")).await.send_keys(keys).await.unwrap();
    }

    /// Returns the text of the page once it has this part.
    pub async fn await_text(&self, part: &str) -> String {
        let start = Instant::now();
        loop {
            // It fails while one page gives way to the next.
            let text = self.client.execute("return document.body.innerText", Vec::new()).await;
            match text {
                Ok(Value::String(text)) if text.contains(part) => return text,
                other => assert!(start.elapsed() < PATIENCE, "{part:?} is not in {other:?}"),
            }
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    }

    pub async fn evaluate(&self, expression: &str) -> Value {
        self.client.execute(&format!("return {expression}"), Vec::new()).await.unwrap()
    }

    /// WebDriver has no command for that, so it goes through Chromium's own protocol.
    pub async fn emulate_medium(&self, medium: &str) {
        let session = self.client.session_id().await.unwrap().unwrap();
        let command = json!({ "cmd": "Emulation.setEmulatedMedia", "params": { "media": medium } });
        let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
        agent.post(format!("{}/session/{session}/goog/cdp/execute", self.url)).send(command.to_string()).unwrap();
    }

    pub fn download(&self, name: &str) -> PathBuf {
        let path = self.folder.path().join(DOWNLOADS).join(name);
        eventually(name, || path.metadata().ok().filter(|file| file.len() > 0));
        path
    }
}
