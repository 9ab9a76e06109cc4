package dev.sluice.system;

import static dev.sluice.testkit.Eventually.patiently;

import dev.sluice.testkit.Edge;
import dev.sluice.testkit.Tenant;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Writes through each of the three vendor APIs until it is closed, and remembers which writes were acknowledged. */
public final class SteadyWrites implements AutoCloseable {
    private static final List<String> APIS = List.of("mailprotector", "rackspace", "torne");

    private final Tenant tenant;
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(APIS.size());
    private final List<Write> acknowledged = new CopyOnWriteArrayList<>();
    private final AtomicInteger attempts = new AtomicInteger();

    /** A write, and how to see it on an edge node. */
    public record Write(String api, String name, Predicate<Edge> inForce) {
        @Override
        public String toString() {
            return api + " " + name;
        }
    }

    public SteadyWrites(Tenant tenant) {
        this.tenant = tenant;
        repeat("mailprotector", this::setTolerance);
        repeat("rackspace", this::block);
        repeat("torne", this::allow);
    }

    public List<Write> acknowledged() {
        return List.copyOf(acknowledged);
    }

    public int attempts() {
        return attempts.get();
    }

    /** Waits until each API has acknowledged five more writes. */
    public void awaitMore() {
        int before = acknowledged.size();
        patiently()
                .until(() -> APIS.stream()
                        .allMatch(api -> acknowledged().stream()
                                        .skip(before)
                                        .filter(write -> write.api().equals(api))
                                        .count()
                                >= 5));
    }

    public static Stream<Write> missingOn(Edge edge, List<Write> writes) {
        return writes.stream().filter(write -> !write.inForce().test(edge));
    }

    @Override
    public void close() {
        threads.shutdown();
        patiently().until(threads::isTerminated);
    }

    private void repeat(String api, Function<String, Predicate<Edge>> write) {
        threads.scheduleWithFixedDelay(
                () -> {
                    String name = "w" + attempts.incrementAndGet();
                    try {
                        acknowledged.add(new Write(api, name, write.apply(name)));
                    } catch (AssertionError | UncheckedIOException unacknowledged) {
                        // It may or may not have been stored, and either is right.
                    }
                },
                0,
                250,
                TimeUnit.MILLISECONDS);
    }

    private Predicate<Edge> setTolerance(String name) {
        tenant.setTolerance("/users/" + tenant.addUser(Map.of("name", name)), 11, 12);
        return edge -> edge.policy(tenant.at(name))
                .json()
                .at("/threshold/from")
                .asText()
                .equals("mailbox:" + tenant.at(name));
    }

    private Predicate<Edge> block(String name) {
        tenant.add("blacklist", name + "@writes.example");
        return decides(name, "spam block_entry");
    }

    private Predicate<Edge> allow(String name) {
        tenant.admin()
                .verb("setAddressWhitelist", Map.of("email", tenant.ann(), "emailmask", name + "@writes.example"));
        return decides(name, "clean allow_entry");
    }

    private Predicate<Edge> decides(String name, String outcome) {
        return edge -> edge.outcome(Map.of("recipient", tenant.ann(), "sender", name + "@writes.example", "score", 1))
                .equals(outcome);
    }
}
