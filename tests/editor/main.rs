//! A user's package, as rust-analyzer, rustdoc and Cargo see it.

mod behaviours;
mod cargo;
mod project;
mod server;
mod session;

#[test]
#[ignore = "needs rust-analyzer and the standard library's sources"]
fn rust_analyzer() {
    let mut session = session::Session::start();
    behaviours::all(&mut session);
    session.finish();
}
