package dev.dusky.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One tab of headless Chromium, driven by the DevTools protocol. No host name resolves in it. */
final class Browser implements WebSocket.Listener {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    private final StringBuilder partial = new StringBuilder();
    private final List<JsonNode> events = new ArrayList<>();
    private final Process process;
    private final WebSocket socket;
    private final String session;
    private int lastId;

    static Optional<Path> program() {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
    }

    Browser(Path program, Path profile) throws IOException, InterruptedException {
        // Chromium's sandbox refuses to start as root, as builds in containers are.
        process = new ProcessBuilder(
                        program.toString(),
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND",
                        "--remote-debugging-port=0",
                        "--user-data-dir=" + profile)
                .redirectErrorStream(true)
                .start();
        BufferedReader log = process.inputReader();
        String address = log.lines()
                .filter(line -> line.startsWith("DevTools listening on "))
                .map(line -> line.substring(line.indexOf("ws:")))
                .findFirst()
                .orElseThrow(() -> new IOException("Chromium did not start."));
        // A full pipe would stop the browser.
        Thread drain = new Thread(() -> log.lines().forEach(line -> {}));
        drain.setDaemon(true);
        drain.start();
        socket = HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .build()
                .newWebSocketBuilder()
                .buildAsync(URI.create(address), this)
                .join();
        String target = send(Map.of(), "Target.createTarget", Map.of("url", "about:blank"))
                .get("targetId")
                .asText();
        session = send(Map.of(), "Target.attachToTarget", Map.of("targetId", target, "flatten", true))
                .get("sessionId")
                .asText();
        call("Network.enable", Map.of());
        call("Page.enable", Map.of());
        // The page must be harmless without the help of its own security policy.
        call("Page.setBypassCSP", Map.of("enabled", true));
    }

    /** Applies the style of a medium, such as print. */
    void emulate(String medium) throws IOException, InterruptedException {
        call("Emulation.setEmulatedMedia", Map.of("media", medium));
    }

    /** Loads a file in a window of some width, and returns every address that it asked for. */
    List<String> open(Path file, int width) throws IOException, InterruptedException {
        call(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
        events.clear();
        call("Page.navigate", Map.of("url", file.toUri().toString()));
        while (events("Page.loadEventFired").findAny().isEmpty()) {
            events.add(receive());
        }
        return events("Network.requestWillBeSent")
                .map(event -> event.at("/params/request/url").asText())
                .toList();
    }

    JsonNode evaluate(String expression) throws IOException, InterruptedException {
        JsonNode result = call("Runtime.evaluate", Map.of("expression", expression, "returnByValue", true));
        assertThat(result.has("exceptionDetails")).as("%s", result).isFalse();
        return result.at("/result/value");
    }

    /** Waits for the exit, so that the profile's folder can be removed. */
    void quit() throws IOException, InterruptedException {
        socket.sendText(JSON.writeValueAsString(Map.of("id", ++lastId, "method", "Browser.close")), true);
        if (!process.waitFor(30, TimeUnit.SECONDS)) {
            process.destroyForcibly().waitFor();
        }
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        partial.append(text);
        if (last) {
            messages.add(partial.toString());
            partial.setLength(0);
        }
        return WebSocket.Listener.super.onText(from, text, last);
    }

    private Stream<JsonNode> events(String name) {
        return events.stream().filter(event -> event.path("method").asText().equals(name));
    }

    private JsonNode call(String method, Map<String, Object> parameters) throws IOException, InterruptedException {
        return send(Map.of("sessionId", session), method, parameters);
    }

    private JsonNode send(Map<String, Object> envelope, String method, Map<String, Object> parameters)
            throws IOException, InterruptedException {
        Map<String, Object> request = new HashMap<>(envelope);
        request.putAll(Map.of("id", ++lastId, "method", method, "params", parameters));
        socket.sendText(JSON.writeValueAsString(request), true).join();
        JsonNode message = receive();
        while (message.path("id").asInt() != lastId) {
            events.add(message);
            message = receive();
        }
        assertThat(message.has("result")).as("%s", message).isTrue();
        return message.get("result");
    }

    private JsonNode receive() throws IOException, InterruptedException {
        return JSON.readTree(Objects.requireNonNull(messages.poll(2, TimeUnit.MINUTES), "Chromium fell silent."));
    }
}
