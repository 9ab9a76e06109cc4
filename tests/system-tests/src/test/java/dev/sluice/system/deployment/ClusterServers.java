package dev.sluice.system.deployment;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.servers.EmbeddedKafka;
import dev.sluice.launcher.servers.EmbeddedPostgres;
import dev.sluice.system.scanners.Sink;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;

/** A host's own PostgreSQL, Kafka and mail server, with no database or topic yet. Both servers take plain and TLS clients. */
final class ClusterServers implements AutoCloseable {
    static final String USER = "mailhost";

    final String password = UUID.randomUUID() + "#&";
    final int postgresPort = FreePorts.one();
    final int plainKafkaPort = FreePorts.one();
    final int securedKafkaPort = FreePorts.one();
    final Sink mailServer = new Sink();

    private final List<Child> children = new ArrayList<>();
    private final List<Relay> relays = new ArrayList<>();

    /** Pods reach them at the IP address {@code host}. Their certificate is {@code ca.crt} in the folder. */
    void start(Path folder, String host) throws Exception {
        Shell.run(
                folder,
                ("openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=servers -keyout server.key -out ca.crt"
                                + " -addext subjectAltName=IP:" + host)
                        .split(" "));
        Files.setPosixFilePermissions(folder.resolve("server.key"), PosixFilePermissions.fromString("rw-------"));
        EmbeddedKafka kafka = kafka(folder, host);
        EmbeddedPostgres postgres = new EmbeddedPostgres(
                folder, Deployment.PROGRAMS, postgresPort, UUID.randomUUID().toString());
        Files.writeString(
                folder.resolve("postgres/postgresql.auto.conf"),
                "ssl=on\nssl_cert_file='../ca.crt'\nssl_key_file='../server.key'\n");
        children.addAll(List.of(kafka.child(), postgres.child()));
        children.forEach(Child::start);
        children.forEach(Child::awaitReady);

        try (Admin admin = Admin.create(kafka.broker().clientSettings());
                var connection = postgres.database().connect()) {
            ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
            admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(USER, scram, password)))
                    .all()
                    .get();
            connection
                    .createStatement()
                    .execute("create role %s login createdb password $p$%s$p$".formatted(USER, password));
        }
        for (int port : List.of(postgresPort, plainKafkaPort, securedKafkaPort, mailServer.port())) {
            relays.add(new Relay(host, port));
        }
    }

    private EmbeddedKafka kafka(Path folder, String host) throws IOException {
        int own = FreePorts.one();
        int controller = FreePorts.one();
        EmbeddedKafka kafka = new EmbeddedKafka(Deployment.INSTALLATION, folder, own, controller);
        Files.writeString(
                folder.resolve("server.pem"),
                Files.readString(folder.resolve("server.key")) + Files.readString(folder.resolve("ca.crt")));
        Files.writeString(
                folder.resolve("run/kafka.properties"),
                """
                listeners=PLAINTEXT://127.0.0.1:%1$d,CONTROLLER://127.0.0.1:%2$d,PODS://127.0.0.1:%3$d,SASL_SSL://127.0.0.1:%4$d
                advertised.listeners=PLAINTEXT://127.0.0.1:%1$d,PODS://%5$s:%3$d,SASL_SSL://%5$s:%4$d
                listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,PODS:PLAINTEXT,SASL_SSL:SASL_SSL
                sasl.enabled.mechanisms=SCRAM-SHA-512
                listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config=org.apache.kafka.common.security.scram.ScramLoginModule required;
                ssl.keystore.type=PEM
                ssl.keystore.location=server.pem
                """.formatted(own, controller, plainKafkaPort, securedKafkaPort, host),
                StandardOpenOption.APPEND);
        return kafka;
    }

    @Override
    public void close() throws IOException {
        children.forEach(Child::stop);
        mailServer.close();
        for (Relay relay : relays) {
            relay.close();
        }
    }
}
