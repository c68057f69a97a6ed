//! The 35 D3DX functions, in both forms, in headless Chromium, whose WGSL compiler is not naga. `CHROMIUM` names another program.

#[path = "../../tests/common/mod.rs"]
mod common;
#[path = "../../tests/common/d3dx.rs"]
mod d3dx;
#[allow(dead_code)]
#[path = "../../src/bin/texelkit/verify/probe.rs"]
mod probe;

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    process::{Child, Command, Stdio},
    sync::{Arc, mpsc},
    time::Duration,
};

use texelkit::wgsl::Tables;

const PAGE: &str = r#"<!doctype html><script type="module">
try {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  for (let n = 0; n < 70; n++) {
    const code = await (await fetch(`/source/${n}`)).text(), input = await (await fetch(`/input/${n}`)).arrayBuffer();
    const module = device.createShaderModule({ code });
    const { messages } = await module.getCompilationInfo();
    if (messages.length) throw messages.map(m => `${m.lineNum}: ${m.message}`).join("\n");
    const pipeline = await device.createComputePipelineAsync({ layout: "auto", compute: { module } });
    const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage, size = input.byteLength;
    const buffer = device.createBuffer({ size, usage: STORAGE | COPY_SRC | COPY_DST });
    const result = device.createBuffer({ size, usage: MAP_READ | COPY_DST });
    device.queue.writeBuffer(buffer, 0, input);
    const encoder = device.createCommandEncoder(), pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries: [{ binding: 0, resource: { buffer } }] }));
    pass.dispatchWorkgroups(Math.ceil(size / 16 / 64));
    pass.end();
    encoder.copyBufferToBuffer(buffer, 0, result, 0, size);
    device.queue.submit([encoder.finish()]);
    await result.mapAsync(GPUMapMode.READ);
    await fetch("/result", { method: "POST", body: result.getMappedRange().slice(0) });
  }
} catch (error) {
  await fetch("/error", { method: "POST", body: String(error) });
}
</script>"#;

struct Browser(Child);

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn serve(mut stream: &TcpStream, functions: &[d3dx::Function], posted: &mpsc::Sender<(String, Vec<u8>)>) -> Option<()> {
    let mut reader = BufReader::new(stream);
    let head: Vec<String> = reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let path = head.first()?.split(' ').nth(1)?;
    let length = head.iter().find_map(|line| line.to_lowercase().strip_prefix("content-length: ")?.parse().ok());
    let mut body = vec![0; length.unwrap_or(0)];
    reader.read_exact(&mut body).ok()?;
    let reply: Vec<u8> = match path.rsplit_once('/')? {
        ("/source", n) => {
            let n: usize = n.parse().ok()?;
            probe::shader(&format!(
                "{}{}",
                [Tables::Compact, Tables::Indexed][n / 35].library(),
                functions[n % 35].source
            ))
            .into()
        }
        ("/input", n) => bytemuck::cast_slice(&functions[n.parse::<usize>().ok()? % 35].inputs).to_vec(),
        (_, "result" | "error") => posted.send((path.to_owned(), body)).map(|()| Vec::new()).ok()?,
        _ => PAGE.into(),
    };
    write!(
        stream,
        "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
        reply.len()
    )
    .ok()?;
    stream.write_all(&reply).ok()
}

#[test]
fn the_d3dx_functions_in_chromium() {
    let functions = Arc::new(d3dx::functions());
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let profile = tempfile::tempdir().unwrap();
    let mut command = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    command.args([
        "--headless",
        "--enable-unsafe-webgpu",
        "--use-webgpu-adapter=swiftshader",
        "--no-first-run",
        "--no-proxy-server",
    ]);
    command.args(["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]);
    command.arg("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    // Chromium does not start as root with its sandbox on.
    #[cfg(unix)]
    command.args(
        (std::os::unix::fs::MetadataExt::uid(&profile.path().metadata().unwrap()) == 0).then_some("--no-sandbox"),
    );
    command
        .arg(format!("--user-data-dir={}", profile.path().display()))
        .arg(format!("http://{}/", listener.local_addr().unwrap()));
    let _browser = Browser(
        command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("conformance/install installs Chromium"),
    );

    let (sender, posted) = mpsc::channel();
    let served = functions.clone();
    std::thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let (served, sender) = (served.clone(), sender.clone());
            std::thread::spawn(move || serve(&stream, &served, &sender));
        }
    });
    for function in functions.iter().chain(functions.iter()) {
        let (path, body) = posted.recv_timeout(Duration::from_secs(120)).expect("the page went quiet");
        assert_eq!(path, "/result", "{}", String::from_utf8_lossy(&body));
        function.check(&bytemuck::pod_collect_to_vec(&body));
    }
}
