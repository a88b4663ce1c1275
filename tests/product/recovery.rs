//! After each mishap, the per-cover file is that of a clean import.

use std::fs;
use std::time::{Duration, Instant};

use crate::support::{Nats, Service, Site, eventually, files_below, free_port};

/// Every fourth kill comes as soon as all is stored. The others come within the time that this took, whatever the
/// machine's speed.
#[test]
fn fifty_kills_during_ingestion_lose_and_repeat_nothing() {
    let site = Site::generated(5000);
    let nats = Nats::start();
    let events = site.split_events(50);
    let mut rng = fastrand::Rng::with_seed(50);
    let mut time_to_store = Duration::ZERO;
    let mut early_kills = 0;
    for part in 0..50 {
        site.ok(&format!("publish part{part}.jsonl --nats {}", nats.url));
        let published = (part + 1) * events / 50;
        let mut service = Service::start(&site, &format!("--nats {}", nats.url));
        service.await_line("consuming");
        let waits_for_all = part % 4 == 0;
        if waits_for_all {
            let start = Instant::now();
            service.await_metric("log_position", published);
            time_to_store = start.elapsed();
        } else {
            std::thread::sleep(time_to_store * rng.u32(..8) / 8);
        }
        drop(service);
        let acknowledged = nats.acknowledged();
        let stored = site.json("import /dev/null")["log_position"].as_u64().unwrap();
        assert!(acknowledged <= stored, "{acknowledged} acknowledged, but {stored} stored");
        if waits_for_all {
            assert_eq!(stored, published, "the kill lost what the service had shown as stored");
        }
        early_kills += u32::from(stored < published);
    }
    assert!(early_kills > 0, "no kill came in mid-ingestion");
    site.ok(&format!("serve --until-idle --nats {}", nats.url));
    site.assert_like_clean("data");
}

/// Publishes `events.jsonl` to a running service, and calls `mishap` once both are under way.
fn with_mishap_in_mid_stream(site: &Site, urls: &str, mishap: impl FnOnce()) {
    let events = site.split_events(4);
    let mut service = Service::start(site, &format!("--nats {urls}"));
    service.await_line("consuming");
    std::thread::scope(|scope| {
        scope.spawn(|| site.ok(&format!("publish part0.jsonl part1.jsonl part2.jsonl --nats {urls}")));
        eventually("the first events", || service.metric("log_position").filter(|position| *position > 0));
        mishap();
    });
    site.ok(&format!("publish part3.jsonl --nats {urls}"));
    service.await_metric("log_position", events);
    service.stop();
    site.assert_like_clean("data");
}

#[test]
fn nats_restarts_in_mid_stream() {
    let (site, mut nats) = (Site::generated(5000), Nats::start());
    with_mishap_in_mid_stream(&site, &nats.url.clone(), || {
        nats.kill();
        nats.resume();
    });
}

#[test]
fn the_leader_of_three_nodes_is_killed_in_mid_stream_and_a_second_instance_agrees() {
    let (site, ports) = (Site::generated(5000), [(); 3].map(|()| free_port()));
    let routes = ports.map(|port| format!("\"nats://127.0.0.1:{port}\"")).join(", ");
    let node = |place: usize| {
        Nats::with(&format!(
            "server_name: n{place}\ncluster {{ name: test, listen: 127.0.0.1:{}, routes: [{routes}] }}",
            ports[place]
        ))
    };
    let mut nodes = [0, 1, 2].map(node);
    let urls = nodes.each_ref().map(|node| node.url.as_str()).join(",");
    site.settings("[nats]\nreplicas = 3");
    with_mishap_in_mid_stream(&site, &urls, || {
        let cluster = nodes[0].with_jetstream(async |jetstream| {
            jetstream.get_stream("BESTAND").await.unwrap().cached_info().cluster.clone().unwrap()
        });
        assert_eq!(cluster.replicas.len(), 2);
        nodes[cluster.leader.unwrap()[1..].parse::<usize>().unwrap()].kill();
    });
    site.ok(&format!("serve --until-idle --store second --nats {urls}"));
    site.assert_like_clean("second");
}

/// A limit on the size of files makes writes fail as a full disk does, and needs no root.
#[test]
fn a_full_disk_gives_a_clear_error_acknowledges_nothing_unstored_and_resumes() {
    let (site, nats) = (Site::generated(6000), Nats::start());
    let events = site.split_events(8);
    site.ok(&format!("publish part0.jsonl --nats {}", nats.url));
    site.ok(&format!("serve --until-idle --nats {}", nats.url));
    site.ok(&format!("publish events.jsonl --nats {}", nats.url));
    let blocks = (fs::metadata(site.path("data/sled/db")).unwrap().len() + 300_000) / 512;
    let output =
        site.limited(&format!("-f {blocks}"), &format!("serve --until-idle --nats {}", nats.url)).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(1) && message.contains("If the disk is full") && !message.contains("panicked"),
        "{message}"
    );

    // The second publication starts with the first one's events again.
    let (stored, repeated) = (site.position(), events / 8);
    assert!(stored < events && nats.acknowledged() <= stored + repeated);
    site.ok(&format!("serve --until-idle --nats {}", nats.url));
    site.assert_like_clean("data");
}

/// No kill can be aimed at the moment in which sled writes its snapshot, so this lays out what it leaves.
#[test]
fn a_snapshot_that_sled_did_not_finish_is_no_damage() {
    let site = Site::generated(300);
    site.ok("import events.jsonl");
    for beginning in ["", "more than the twelve bytes of its end"] {
        site.write("data/sled/snap.00000000FFFFFFFF.generating", beginning);
        site.assert_like_clean("data");
    }
}

#[test]
fn a_damaged_store_says_so_and_comes_back_by_restore_or_rebuild() {
    let (site, nats) = (Site::generated(1200), Nats::start());
    let events = site.split_events(2);
    site.ok(&format!("publish part0.jsonl --nats {}", nats.url));
    let mut service = Service::start(&site, &format!("--nats {}", nats.url));
    service.await_metric("log_position", events / 2);
    site.ok("close 2010 --out package --seal --accept-held --accept-shortfall");
    site.ok("backup backup.zip");
    site.ok(&format!("publish part1.jsonl --nats {}", nats.url));
    service.await_metric("log_position", events);
    service.stop();

    let damages: [fn(&mut Vec<u8>); 3] = [
        Vec::clear,
        |bytes| bytes.fill(0x5a),
        |bytes| bytes.iter_mut().skip(40).step_by(997).for_each(|byte| *byte ^= 0xff),
    ];
    for (place, damage) in damages.into_iter().enumerate() {
        let mut bytes = fs::read(site.path("data/sled/db")).unwrap();
        damage(&mut bytes);
        site.write("data/sled/db", bytes);
        for command in ["value --at 2020-01-01", "verify"] {
            site.fails(command, "`bestand restore BACKUP`");
        }
        if place == 1 {
            site.ok(&format!("rebuild --nats {}", nats.url));
        } else {
            assert_eq!(site.json("restore backup.zip")["log_position"], events / 2);
            assert_eq!(site.json(&format!("serve --until-idle --nats {}", nats.url))["duplicates"], 0);
        }
        site.assert_like_clean("data");
        assert_eq!(site.json("verify")["sealed_years"][0], 2010);
    }
    site.ok("rebuild --from-log");
    site.assert_like_clean("data");
}

#[test]
fn a_damaged_backup_is_refused_and_changes_nothing() {
    let site = Site::generated(300);
    site.ok("backup backup.zip --store clean");
    let whole = fs::read(site.path("backup.zip")).unwrap();
    let mut flipped = whole.clone();
    flipped[whole.len() / 3] ^= 1;
    for bytes in [&whole[..whole.len() / 2], &flipped] {
        site.write("bad.zip", bytes);
        site.fails("restore bad.zip --store clean", "cannot be used, and the store is unchanged");
    }
    site.ok("restore backup.zip");
    site.assert_like_clean("data");
}

#[test]
fn two_partitions_merge_to_the_cent() {
    let (site, nats) = (Site::generated(1500), Nats::start());
    site.write(
        "config/years/2025.toml",
        site.read("config/years/2025.toml")
            + "\n[actuals.substitutive]\nclaims = 2500000.00\ninvestment_income = 900000.00\n",
    );
    site.ok(&format!("publish events.jsonl --nats {}", nats.url));
    for (store, partitions) in [("a", "0-20"), ("b", "21-63"), ("clean", "")] {
        if store != "clean" {
            site.ok(&format!("serve --until-idle --partitions {partitions} --store {store} --nats {}", nats.url));
        }
        site.ok(&format!("close 2024 --out sealed-{store} --seal --accept-shortfall --store {store}"));
        site.ok(&format!("value --at 2025-08-16 --covers {store}.csv --out {store}.json --store {store}"));
        site.ok(&format!("close 2025 --out package-{store} --store {store}"));
    }
    assert_eq!(
        site.json("merge valuations a.json b.json"),
        serde_json::from_str::<serde_json::Value>(&site.read("clean.json")).unwrap()
    );
    site.ok("merge covers b.csv a.csv --out merged.csv");
    assert_eq!(site.read("merged.csv"), site.read("clean.csv"));
    site.ok("merge closings package-a package-b --out package-merged");
    for file in files_below(&site.path("package-clean")) {
        assert!(
            fs::read(&file).unwrap() == fs::read(site.path("package-merged").join(file.file_name().unwrap())).unwrap(),
            "{}",
            file.display()
        );
    }
    site.fails("merge valuations a.json", "no part has the partitions 21-63");
    site.fails("merge closings package-a package-a package-b --out twice", "in more than one part");
    site.fails(
        &format!("serve --until-idle --partitions 0-31 --store a --nats {}", nats.url),
        "holds the partitions 0-20",
    );
}
