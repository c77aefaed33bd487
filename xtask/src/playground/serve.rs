//! Serves the built site to this machine alone.

use std::{fs, net::Ipv4Addr, path::Path};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Response, Server};

pub(super) fn serve(site: &Path, port: u16) -> Result<()> {
    let server = Server::http((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        anyhow!("cannot listen on port {port}: {error}; choose another with --port")
    })?;
    println!("serving http://{}/", server.server_addr());
    for request in server.incoming_requests() {
        let response = match find(site, request.url()) {
            Some((contents, media_type)) => {
                let header = Header::from_bytes("Content-Type", media_type).expect("it is ASCII");
                Response::from_data(contents).with_header(header)
            }
            None => Response::from_string("not found").with_status_code(404),
        };
        // A browser may hang up at any time.
        _ = request.respond(response);
    }
    Ok(())
}

/// The site is one flat folder, so a URL can only name one of its entries.
fn find(site: &Path, url: &str) -> Option<(Vec<u8>, &'static str)> {
    let name = match url.split('?').next()?.strip_prefix('/')? {
        "" => "index.html",
        name => name,
    };
    let entry = fs::read_dir(site).ok()?.flatten().find(|it| it.file_name() == name)?;
    let media_type = match name.rsplit('.').next()? {
        "css" => "text/css",
        "html" => "text/html; charset=utf-8",
        "js" => "text/javascript",
        "json" => "application/json",
        "svg" => "image/svg+xml",
        "wasm" => "application/wasm",
        _ => "application/octet-stream",
    };
    Some((fs::read(entry.path()).ok()?, media_type))
}

#[test]
fn only_the_files_of_the_site_are_served() {
    let folder = tempfile::tempdir().unwrap();
    let site = folder.path().join("site");
    fs::create_dir(&site).unwrap();
    fs::write(site.join("index.html"), "page").unwrap();
    fs::write(folder.path().join("outside.html"), "other").unwrap();
    assert_eq!(find(&site, "/?a=1"), Some((b"page".into(), "text/html; charset=utf-8")));
    assert_eq!(find(&site, "/../outside.html"), None);
}
