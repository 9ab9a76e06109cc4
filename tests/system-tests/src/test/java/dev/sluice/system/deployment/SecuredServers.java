package dev.sluice.system.deployment;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.servers.Broker;
import dev.sluice.launcher.servers.Database;
import dev.sluice.launcher.servers.EmbeddedKafka;
import dev.sluice.launcher.servers.EmbeddedPostgres;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.utils.SecurityUtils;

/** What the operators would make of an overlay: Kafka with TLS, SCRAM and its users' ACLs, and PostgreSQL with TLS only. */
final class SecuredServers implements AutoCloseable {
    static final String PASSWORD = "password-of-the-tests";

    final int kafkaPort = FreePorts.one();
    final int postgresPort = FreePorts.one();
    final Path certificate;

    private final Path folder;
    private final List<Child> children = new ArrayList<>();

    SecuredServers(Path folder) {
        this.folder = folder;
        this.certificate = folder.resolve("ca.crt");
    }

    void start(Overlay overlay) throws Exception {
        Shell.run(
                folder,
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "rsa:2048",
                "-nodes",
                "-days",
                "2",
                "-subj",
                "/CN=localhost",
                "-addext",
                "subjectAltName=DNS:localhost",
                "-keyout",
                "server.key",
                "-out",
                "ca.crt");
        Files.setPosixFilePermissions(folder.resolve("server.key"), PosixFilePermissions.fromString("rw-------"));
        Broker broker = startKafka();
        Database postgres = startPostgres();
        children.forEach(Child::awaitReady);
        broker.createTopics();
        try (Admin admin = Admin.create(broker.clientSettings())) {
            for (JsonNode user : overlay.all("KafkaUser")) {
                admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(
                                Overlay.name(user),
                                new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096),
                                PASSWORD)))
                        .all()
                        .get();
                admin.createAcls(acls(user)).all().get();
            }
        }
        try (var connection = postgres.connect();
                Statement statement = connection.createStatement()) {
            for (JsonNode role : overlay.one("sluice-db", "Cluster").at("/spec/managed/roles")) {
                statement.execute("create role %s login password '%s'"
                        .formatted(role.path("name").asText(), PASSWORD));
            }
            for (JsonNode database : overlay.all("Database")) {
                statement.execute("create database %s owner %s"
                        .formatted(
                                database.at("/spec/name").asText(),
                                database.at("/spec/owner").asText()));
            }
        }
    }

    private Broker startKafka() throws IOException {
        int plain = FreePorts.one();
        int controller = FreePorts.one();
        EmbeddedKafka kafka = new EmbeddedKafka(Deployment.INSTALLATION, folder, plain, controller);
        Files.writeString(
                folder.resolve("server.pem"),
                Files.readString(folder.resolve("server.key")) + Files.readString(certificate));
        // The plain listener stands for the operator's own, and only this class uses it.
        Files.writeString(
                folder.resolve("run/kafka.properties"),
                """
                listeners=PLAINTEXT://127.0.0.1:%1$d,CONTROLLER://127.0.0.1:%2$d,SASL_SSL://127.0.0.1:%3$d
                advertised.listeners=PLAINTEXT://127.0.0.1:%1$d,SASL_SSL://localhost:%3$d
                listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL
                sasl.enabled.mechanisms=SCRAM-SHA-512
                listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config=org.apache.kafka.common.security.scram.ScramLoginModule required;
                ssl.keystore.type=PEM
                ssl.keystore.location=server.pem
                authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
                super.users=User:ANONYMOUS
                """.formatted(plain, controller, kafkaPort),
                StandardOpenOption.APPEND);
        start(kafka.child());
        return kafka.broker();
    }

    private Database startPostgres() throws IOException {
        EmbeddedPostgres postgres = new EmbeddedPostgres(folder, Deployment.PROGRAMS, postgresPort, PASSWORD);
        Files.writeString(
                folder.resolve("postgres/postgresql.auto.conf"),
                "ssl=on\nssl_cert_file='../ca.crt'\nssl_key_file='../server.key'\n");
        Files.writeString(folder.resolve("postgres/pg_hba.conf"), "hostssl all all all scram-sha-256\n");
        start(postgres.child());
        return postgres.database();
    }

    private void start(Child child) {
        children.add(child);
        child.start();
    }

    private static List<AclBinding> acls(JsonNode user) {
        List<AclBinding> bindings = new ArrayList<>();
        for (JsonNode rule : user.at("/spec/authorization/acls")) {
            ResourcePattern resource = new ResourcePattern(
                    SecurityUtils.resourceType(
                            rule.at("/resource/type").asText().toUpperCase(Locale.ROOT)),
                    rule.at("/resource/name").asText(),
                    PatternType.LITERAL);
            rule.path("operations")
                    .forEach(operation -> bindings.add(new AclBinding(
                            resource,
                            new AccessControlEntry(
                                    "User:" + Overlay.name(user),
                                    "*",
                                    SecurityUtils.operation(operation.asText()),
                                    AclPermissionType.ALLOW))));
        }
        return bindings;
    }

    @Override
    public void close() {
        children.forEach(Child::stop);
    }
}
