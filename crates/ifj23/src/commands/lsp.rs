//! `ifj23 lsp`: the language server, with the flags that the protocol recommends.

use std::{
    io::{self, Read, Write},
    net::{Ipv4Addr, TcpStream},
    path::{Path, PathBuf},
};

use ifj23_workspace::error::{Error, Result};

use crate::flags::LanguageArgs;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Talk on standard input and output, which is the default
    #[arg(long, group = "channel")]
    stdio: bool,
    /// Connect to an editor that listens on this port of 127.0.0.1
    #[arg(long, group = "channel", visible_alias = "port", value_name = "PORT")]
    socket: Option<u16>,
    /// Connect to an editor that listens on this Unix socket
    #[arg(long, group = "channel", value_name = "PATH")]
    pipe: Option<PathBuf>,
    /// End when this process does
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<u32>,
    #[command(flatten)]
    language: LanguageArgs,
}

type Channel = (Box<dyn Read + Send>, Box<dyn Write>);

pub(crate) fn run(args: Args) -> Result<u8> {
    let (input, output): Channel = match (args.socket, &args.pipe) {
        (Some(port), _) => connect_to_port(port)
            .map_err(|cause| Error::Message(format!("cannot connect to port {port}: {cause}")))?,
        (_, Some(path)) => connect_to_path(path).map_err(Error::io("connect to", path))?,
        (None, None) => (Box::new(io::stdin()), Box::new(io::stdout().lock())),
    };
    ifj23_lsp::serve(input, output, args.language.options(), args.client_process_id)
        .map_err(Error::stream("<editor>"))
}

fn connect_to_port(port: u16) -> io::Result<Channel> {
    let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port))?;
    // A message is written in two pieces, and the second must not wait for an acknowledgement.
    stream.set_nodelay(true)?;
    Ok((Box::new(stream.try_clone()?), Box::new(stream)))
}

#[cfg(unix)]
fn connect_to_path(path: &Path) -> io::Result<Channel> {
    let stream = std::os::unix::net::UnixStream::connect(path)?;
    Ok((Box::new(stream.try_clone()?), Box::new(stream)))
}

#[cfg(not(unix))]
fn connect_to_path(_: &Path) -> io::Result<Channel> {
    Err(io::Error::other("named pipes are not supported; use `--stdio` or `--socket`"))
}
