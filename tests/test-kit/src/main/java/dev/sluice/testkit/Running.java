package dev.sluice.testkit;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Probes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Map;

/** One packaged process. It keeps its ports, database and data folder when it is started again. */
public record Running(Child child, int port, Map<String, String> environment) implements AutoCloseable {
    public String url() {
        return Probes.url(port);
    }

    /** Starts it unless it runs, and waits until it is ready. */
    public Running start() {
        child.start();
        child.awaitReady();
        return this;
    }

    public void stop() {
        child.stop();
    }

    public void kill() {
        child.kill();
    }

    public void pause() {
        child.signal("STOP");
    }

    public void resume() {
        child.signal("CONT");
    }

    public String log() {
        try {
            return new String(Files.readAllBytes(child.log()), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The sum of the samples whose line starts with {@code prefix}. Fails if there is none. */
    public double metric(String prefix) {
        return Http.send("GET", url() + "/q/metrics", null, Map.of("Accept", "text/plain"))
                .expect(200)
                .text()
                .lines()
                .filter(line -> line.startsWith(prefix))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .reduce(Double::sum)
                .orElseThrow(() -> new AssertionError(child.name() + " has no metric " + prefix));
    }

    @Override
    public void close() {
        stop();
    }
}
