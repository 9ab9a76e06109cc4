package dev.sluice.system.scanners;

import static dev.sluice.system.scanners.GuardedHost.BLOCKED;
import static dev.sluice.testkit.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Component;
import dev.sluice.system.Lanes;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Mail and releases flow through a real Postfix while the node, the service and PostgreSQL die and freeze, and the node's disk fills. */
@Tag("scanners")
@ResourceLock(Lanes.MAIL_HOST)
class QuarantineFaultsIT {
    private static final int ROUNDS = Integer.getInteger("faults.rounds", 1);
    private static final int DURING_A_FAULT = 15;
    private static final Pattern NUMBER = Pattern.compile("Subject: number (\\d+)");
    private final MailHost host = MailHost.shared();
    private final Set<Integer> accepted = ConcurrentHashMap.newKeySet();
    private volatile boolean running = true;
    private Tenant t;
    private Postfix postfix;

    @Test
    void everyAcceptedMessageArrivesAndNoneIsReleasedTwiceButForACrash() throws Exception {
        t = host.tenant();
        host.rules("quarantine-rules", "domain:" + t.domain(), Map.of("spam", true));
        host.rules("discard", "mailbox:" + t.bob(), Map.of("blocked", true));
        Path disk = Files.createTempDirectory("sluice-disk");
        Program.succeed("/usr/bin/mount", "-t", "tmpfs", "-o", "size=16m", "sluice-test", disk.toString());
        Postfix.Ports ports = new Postfix.Ports();
        try (Running node = host.holdingNode(ports, Map.of("SLUICE_EDGE_DATA", disk.toString()));
                Postfix started =
                        Postfix.before(host.dovecot).listening().install(ports).start()) {
            postfix = started;
            List<CompletableFuture<Void>> releasers = Stream.generate(
                            () -> CompletableFuture.runAsync(this::keepReleasing, work -> new Thread(work).start()))
                    .limit(2)
                    .toList();
            for (int round = 0; round < ROUNDS; round++) {
                for (Child victim : List.of(
                        node.child(),
                        host.deployment.process(Component.TRACE).child(),
                        host.deployment.servers().process("postgres"))) {
                    freezeAndKill(victim);
                }
                fill(disk.resolve("ballast"), node);
            }
            eventually(() -> {
                assertThat(postfix.queue()).isEmpty();
                assertThat(node.metric("sluice_edge_quarantine_unsent")).isZero();
                assertThat(Stream.of("held", "discarded", "releasing", "failed").flatMap(state -> ids(state).stream()))
                        .isEmpty();
                assertThat(postfix.queue()).isEmpty();
            });
            running = false;
            releasers.forEach(CompletableFuture::join);
            check();
            node.stop();
            host.admin.api("DELETE", "/nodes/" + node.environment().get("SLUICE_EDGE_NODE_ID"));
        } finally {
            running = false;
            Program.succeed("/usr/bin/umount", "--lazy", disk.toString());
            Files.delete(disk);
        }
        Component.services().forEach(service -> host.deployment.process(service).start());
    }

    private void freezeAndKill(Child victim) throws IOException {
        sendSome();
        victim.signal("STOP");
        sendSome();
        victim.signal("CONT");
        sendSome();
        victim.kill();
        sendSome();
        victim.start();
        victim.awaitReady();
    }

    private void fill(Path ballast, Running node) throws IOException {
        eventually(
                () -> assertThat(node.metric("sluice_edge_quarantine_unsent")).isZero());
        eventually(() -> {
            assertThat(Program.run(
                                    Map.of(),
                                    List.of(
                                            "/usr/bin/dd",
                                            "if=/dev/zero",
                                            "bs=4k",
                                            "oflag=append",
                                            "conv=notrunc",
                                            "of=" + ballast))
                            .output())
                    .contains("No space");
            sendSome();
            assertThat(node.metric("sluice_edge_quarantine_missed_total")).isPositive();
        });
        Files.delete(ballast);
        sendSome();
    }

    private void sendSome() throws IOException {
        for (int i = 0; i < DURING_A_FAULT; i++) {
            int number = accepted.size();
            assertThat(Smtp.send(
                            postfix.port,
                            BLOCKED,
                            List.of(t.ann(), t.bob()),
                            MailHost.message(BLOCKED).replace("Our new catalogue", "number " + number)))
                    .startsWith("250");
            accepted.add(number);
        }
    }

    private void keepReleasing() {
        Eventually.patiently()
                .forever()
                .pollInterval(Duration.ofMillis(200))
                .ignoreExceptions()
                .until(() -> {
                    for (String state : running ? List.of("held", "discarded", "failed") : List.<String>of()) {
                        List<String> ids = ids(state);
                        if (!ids.isEmpty()) {
                            host.admin.api("POST", "/quarantine/release", Map.of("ids", ids));
                        }
                    }
                    return !running;
                });
    }

    private List<String> ids(String state) {
        return host.admin
                .api("GET", "/quarantine?scope=domain:%s&state=%s".formatted(t.domain(), state))
                .expect(200)
                .json()
                .findValuesAsText("id");
    }

    /** Ann's mail was held, or went to her folder. Bob's was discarded, and kept unless the disk was full. */
    private void check() throws IOException {
        List<Integer> released = numbers(t.ann(), "INBOX");
        List<Integer> filed = numbers(t.ann(), "Spam");
        List<Integer> recovered = numbers(t.bob(), "INBOX");
        assertThat(Stream.concat(released.stream(), filed.stream())).containsAll(accepted);
        assertThat(recovered).containsAll(released);
        long repeats = released.size()
                - released.stream().distinct().count()
                + recovered.size()
                - recovered.stream().distinct().count();
        System.out.printf(
                "%d accepted: %d released, %d to the folder, %d released twice%n",
                accepted.size(), released.size(), filed.size(), repeats);
        assertThat(repeats).as("at most one for each crash of the node").isLessThanOrEqualTo(ROUNDS);
    }

    private List<Integer> numbers(String user, String folder) throws IOException {
        return host.dovecot.messages(user, folder).stream()
                .flatMap(message -> NUMBER.matcher(message).results())
                .map(found -> Integer.valueOf(found.group(1)))
                .toList();
    }
}
