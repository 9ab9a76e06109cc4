package dev.sluice.tolerance;

import static dev.sluice.launcher.process.Component.TOLERANCE;
import static dev.sluice.testkit.Eventually.eventually;
import static dev.sluice.testkit.Eventually.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.directory.Mailbox;
import dev.sluice.events.input.InputEvent;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Running;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class FairQueueingIT extends ServiceIT {
    private final Running service = DEPLOYMENT.process(TOLERANCE);
    private final Tenant other = Tenant.create(admin);

    @Test
    void writesThatWaitForOneDomainHoldUpNoOtherTenant() throws SQLException {
        List<CompletableFuture<Reply>> writes;
        try (Connection database = DEPLOYMENT.database(TOLERANCE).connect()) {
            database.createStatement()
                    .execute("select pg_advisory_lock(hashtextextended('domain:%d', 0))".formatted(tenant.domainId()));
            writes = IntStream.range(0, 20)
                    .mapToObj(n -> inBackground(() -> tenant.setTolerance(ann, n, 500)))
                    .toList();
            eventually(() -> assertThat(service.metric("sluice_writes_waiting")).isEqualTo(19));

            other.setTolerance("/users/" + other.annId(), 1, 2);
            get(ann + "/spam_tolerance.xml");
            assertThat(writes).noneMatch(CompletableFuture::isDone);
        }
        writes.forEach(CompletableFuture::join);
    }

    @ParameterizedTest
    @ValueSource(strings = {"false", "true"})
    void aDirectoryImportHoldsUpOnlyItsOwnAccount(String dryRun) throws SQLException {
        CompletableFuture<Reply> load;
        CompletableFuture<Reply> own;
        try (Connection database = DEPLOYMENT.database(TOLERANCE).connect();
                Statement statement = database.createStatement()) {
            // The import stops at its first mailbox, which must refer to this row.
            database.setAutoCommit(false);
            statement.execute("select from domain where id = " + tenant.domainId() + " for update");
            load = inBackground(() -> admin.send(
                    "POST", "/api/v1/directory/import?dryRun=" + dryRun, "address\n" + tenant.at("eve"), "text/csv"));
            awaitBlocked(statement, 1);
            own = inBackground(() -> tenant.setTolerance(ann, 1, 2));
            awaitBlocked(statement, 2);

            other.setTolerance("/users/" + other.annId(), 1, 2);
            other.addUser(Map.of("name", "eve"));
            admin.newKey("domain:" + other.domain(), "read");
            admin.mailprotector(
                            "POST",
                            "/domains/" + other.domainId() + "/move.xml",
                            "account_id=" + Tenant.create(admin).accountId())
                    .expect(200);
            assertThat(List.of(load, own)).noneMatch(CompletableFuture::isDone);
        }
        load.join().expect(200);
        own.join();
    }

    @Test
    void accountsThatAddOneDomainAtOnceGetOneOwner() {
        List<Long> accounts = Stream.generate(
                        () -> admin.create("/accounts.xml", "account", Map.of("name", Tenant.unique())))
                .limit(6)
                .toList();

        List<CompletableFuture<Reply>> adds = accounts.stream()
                .map(id -> inBackground(() ->
                        admin.mailprotector("POST", "/accounts/" + id + "/domains.xml", "name=new" + tenant.domain())))
                .toList();

        assertThat(adds).map(add -> add.join().status()).containsExactlyInAnyOrder(201, 422, 422, 422, 422, 422);
    }

    @Test
    void aSmallChangeLeavesTheOutboxBeforeALargeOneUnlessThatIsOfItsOwnDomain() {
        Tenant neighbour = Stream.generate(this::tenantWithOtherIds)
                .filter(next -> Topics.partition(Scope.domain(next.domainId()))
                        == Topics.partition(Scope.domain(tenant.domainId())))
                .findFirst()
                .orElseThrow();
        String file = IntStream.range(0, 9000)
                .mapToObj(n -> tenant.at("u" + n))
                .collect(Collectors.joining("\n", "address\n", ""));
        events(
                Topics.DIRECTORY,
                neighbour
                        .admin()
                        .mailprotector("POST", "/domains/" + neighbour.domainId() + "/users.xml", "name=first"));

        Reply last = whileTheRelayWaits(() -> {
            admin.send("POST", "/api/v1/directory/import", file, "text/csv").expect(200);
            Reply behind = admin.mailprotector("POST", domain + "/users.xml", "name=behind");
            neighbour.addUser(Map.of("name", "passes"));
            return behind;
        });

        events(Topics.DIRECTORY, last);
        Set<Long> domains = Set.of(tenant.domainId(), neighbour.domainId());
        List<String> order = DEPLOYMENT.topic(Topics.DIRECTORY).records().stream()
                .map(record -> Json.read(record.value(), InputEvent.class).subject())
                .filter(fact -> fact instanceof Mailbox mailbox && domains.contains(mailbox.domainId()))
                .map(fact -> ((Mailbox) fact).name().value())
                .toList();
        assertThat(order.indexOf("passes")).isBetween(0, order.indexOf("u5000"));
        assertThat(order).endsWith("u8999", "behind");
    }

    /** One more id is used each time, so that the domains reach every partition. */
    private Tenant tenantWithOtherIds() {
        other.addUser(Map.of("name", Tenant.unique()));
        return Tenant.create(admin);
    }

    /** Ends the relay's session, and holds its lock. */
    private static Reply whileTheRelayWaits(Supplier<Reply> writes) {
        try (Connection database = DEPLOYMENT.database(TOLERANCE).connect();
                Statement statement = database.createStatement()) {
            patiently().until(() -> statement.executeQuery("""
                    select where pg_try_advisory_lock(0, 0) or 0 > (
                        select count(pg_terminate_backend(pid)) from pg_stat_activity
                        where datname = current_database() and application_name = 'sluice-relay')
                    """).next());
            return writes.get();
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    private static void awaitBlocked(Statement statement, int sessions) {
        patiently()
                .until(() -> statement
                        .executeQuery("select from pg_locks where not granted having count(*) >= " + sessions)
                        .next());
    }

    private static CompletableFuture<Reply> inBackground(Supplier<Reply> call) {
        return CompletableFuture.supplyAsync(call, job -> new Thread(job).start());
    }
}
