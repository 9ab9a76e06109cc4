package dev.sluice.launcher.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class SupervisorTest {
    private final List<String> printed = new CopyOnWriteArrayList<>();

    @AutoClose
    private final Supervisor supervisor = new Supervisor(printed::add);

    @TempDir
    private static Path folder;

    @Test
    void aRunningChildIsRestartedWhileAnotherIsStillStarting() {
        Child edge = child("edge", "exec sleep 600", () -> true);
        supervisor.keepRunning(edge);
        AtomicBoolean ready = new AtomicBoolean();
        Child slow = child("slow", "exec sleep 600", ready::get);
        CompletableFuture<Void> start = CompletableFuture.runAsync(() -> supervisor.start(List.of(slow)));

        long first = edge.pid();
        edge.kill();

        assertThat(Processes.await(Duration.ofMinutes(1), () -> edge.pid() != first))
                .isTrue();
        assertThat(start).isNotDone();
        ready.set(true);
        start.join();
        assertThat(printed).contains("  slow is ready");
    }

    @Test
    void aChildThatExitsWhileStartingFailsTheStartWithItsLog() {
        List<Child> stage = List.of(child("broken", "echo bad setting; exit 1", () -> false));

        assertThatThrownBy(() -> supervisor.retry(() -> true, () -> supervisor.start(stage)))
                .hasMessageContainingAll("broken stopped while starting", "bad setting");
    }

    @Test
    void aStartThatMayNotFailIsRepeated() {
        List<Child> stage = List.of(child(
                "flaky",
                "[ -e tried ] || { touch tried; exit 1; }; touch up; exec sleep 600",
                () -> Files.exists(folder.resolve("up"))));

        supervisor.retry(() -> false, () -> supervisor.start(stage));

        assertThat(printed.get(0)).contains("will keep trying: flaky stopped while starting");
        assertThat(printed).endsWith("  flaky is ready");
    }

    private static Child child(String name, String script, BooleanSupplier ready) {
        return new Child(
                name,
                folder,
                new Child.Program(List.of("sh", "-c", script), Map.of("PATH", System.getenv("PATH")), () -> {}, ready));
    }
}
