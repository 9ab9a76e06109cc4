package dev.sluice.launcher.servers;

import dev.sluice.launcher.process.Child;
import dev.sluice.launcher.process.Installation;
import dev.sluice.launcher.process.Probes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A single Kafka broker on loopback, with its data in {@code FOLDER/kafka}. */
public final class EmbeddedKafka {
    private static final String SETTINGS = """
            # Written at each start.
            process.roles=broker,controller
            node.id=1
            listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
            advertised.listeners=PLAINTEXT://%1$s
            controller.listener.names=CONTROLLER
            controller.quorum.voters=1@%2$s
            # Relative, because a comma in the path would make it a list.
            log.dirs=kafka
            auto.create.topics.enable=false
            # With no replica to fall back on, a record must be on disk before it is acknowledged.
            log.flush.interval.messages=1
            offsets.topic.replication.factor=1
            offsets.topic.num.partitions=1
            transaction.state.log.replication.factor=1
            transaction.state.log.min.isr=1
            transaction.state.log.num.partitions=1
            transaction.abort.timed.out.transaction.cleanup.interval.ms=2000
            add.partitions.to.txn.retry.backoff.ms=1
            group.initial.rebalance.delay.ms=0
            # After a crash, the broker can register again only when its old session has lapsed.
            broker.session.timeout.ms=6000
            # Otherwise an idle controller syncs an empty record to the disk twice a second.
            metadata.max.idle.interval.ms=0
            log.cleaner.dedupe.buffer.size=8388608
            # Each of these threads wakes several times a second, and both the broker and the controller have a set.
            num.network.threads=1
            num.io.threads=3
            group.coordinator.threads=1
            # Nothing reads its JMX beans.
            metric.reporters=
            """;

    private final Broker broker;
    private final Child child;

    public EmbeddedKafka(Installation installation, Path folder, int port, int controllerPort) throws IOException {
        String address = Probes.LOOPBACK + ":" + port;
        Path settings = Files.createDirectories(folder.resolve("run")).resolve("kafka.properties");
        Files.writeString(settings, SETTINGS.formatted(address, Probes.LOOPBACK + ":" + controllerPort));
        List<String> command = new ArrayList<>(installation.kafkaCommand(KafkaMain.class));
        command.add(settings.toAbsolutePath().toString());
        Broker started = Broker.at(address);
        this.broker = started;
        this.child = new Child(
                "kafka",
                folder,
                new Child.Program(command, System.getenv(), () -> {}, () -> Probes.accepts(port) && started.answers()));
    }

    public Child child() {
        return child;
    }

    public Broker broker() {
        return broker;
    }
}
