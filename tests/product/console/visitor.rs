//! A client that asks for the console's pages, and follows no redirect.

use std::collections::BTreeSet;

use regex_lite::Regex;
use ureq::http::{HeaderMap, Request};

use crate::support::{READ_TOKEN, Service, eventually};

pub struct Visitor {
    address: String,
    headers: Vec<(&'static str, String)>,
}

pub struct Answer {
    pub status: u16,
    headers: HeaderMap,
    pub bytes: Vec<u8>,
}

impl Answer {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into_owned()
    }

    /// Empty if there is none.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn links(&self) -> BTreeSet<String> {
        let text = self.text();
        let anchor = Regex::new(r#"<a [^>]*href="(/[^"]*)""#).unwrap();
        anchor.captures_iter(&text).map(|link| link[1].replace("&amp;", "&")).collect()
    }

    #[track_caller]
    pub fn assert_has(&self, parts: &[&str]) {
        let text = self.text();
        for part in parts {
            assert!(text.contains(part), "{part:?} is not in\n{text}");
        }
    }
}

impl Visitor {
    pub fn stranger(service: &Service) -> Self {
        Self { address: service.address(), headers: Vec::new() }
    }

    pub fn bearing(service: &Service, token: &str) -> Self {
        Self::stranger(service).with("Authorization", &format!("Bearer {token}"))
    }

    pub fn reader(service: &Service) -> Self {
        Self::bearing(service, READ_TOKEN)
    }

    pub fn with(mut self, header: &'static str, value: &str) -> Self {
        self.headers.push((header, value.to_owned()));
        self
    }

    /// With the cookie that the answer sets.
    pub fn keeping(self, answer: &Answer) -> Self {
        self.with("Cookie", answer.header("set-cookie").split(';').next().unwrap())
    }

    fn send(&self, method: &str, path: &str, body: &str) -> Answer {
        let config = ureq::Agent::config_builder().http_status_as_error(false).max_redirects(0).proxy(None);
        let mut request = Request::builder().method(method).uri(format!("http://{}{path}", self.address));
        for (name, value) in &self.headers {
            request = request.header(*name, value);
        }
        let (head, mut body) = config.build().new_agent().run(request.body(body).unwrap()).unwrap().into_parts();
        Answer { status: head.status.as_u16(), headers: head.headers, bytes: body.read_to_vec().unwrap() }
    }

    pub fn get(&self, path: &str) -> Answer {
        self.send("GET", path, "")
    }

    pub fn post(&self, path: &str, form: &str) -> Answer {
        self.send("POST", path, form)
    }

    /// Waits while the page shows its progress.
    #[track_caller]
    pub fn page(&self, path: &str) -> Answer {
        let answer = eventually(path, || Some(self.get(path)).filter(|answer| !answer.text().contains("<progress")));
        assert_eq!(answer.status, 200, "{path}: {}", answer.text());
        answer
    }
}
