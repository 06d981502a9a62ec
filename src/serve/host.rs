//! Checks the `Host` header of a request to a server on loopback.

use std::net::IpAddr;

use super::message::HttpRequest;

/// Why a request that names another host is refused.
pub const ONLY_LOCALHOST: &str = "This server answers only to localhost.";

/// Detects DNS rebinding, in which a web page points its own name at this computer to read what is served here.
pub fn names_another_host(request: &HttpRequest) -> bool {
    request.header("Host").is_some_and(|host| !is_local(&host))
}

/// Returns the value of a `Host` header without its port.
pub fn host_name(host: &str) -> &str {
    match host.rsplit_once(':') {
        // The last colon of `[::1]` is part of the address, and starts no port.
        Some((name, port)) if !port.ends_with(']') => name,
        _ => host,
    }
}

/// Returns whether the value of a `Host` header is `localhost`, a name under that, or a loopback address.
fn is_local(host: &str) -> bool {
    let name = host_name(host).to_ascii_lowercase();
    if name == "localhost" || name.ends_with(".localhost") {
        return true;
    }

    let address = name.trim_matches(['[', ']']).parse::<IpAddr>();
    address.is_ok_and(|address| address.is_loopback())
}

#[cfg(test)]
mod tests {
    use super::is_local;

    #[test]
    fn only_names_of_this_computer_are_local() {
        for host in [
            "localhost",
            "LOCALHOST:3000",
            "127.0.0.1:80",
            "[::1]:3000",
            "[::1]",
            "docs.localhost",
        ] {
            assert!(is_local(host), "{host}");
        }
        for host in [
            "example.com",
            "localhost.example.com:3000",
            "127.0.0.1.example.com",
            "",
        ] {
            assert!(!is_local(host), "{host}");
        }
    }
}
