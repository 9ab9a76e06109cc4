package dev.sluice.launcher.servers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** The embedded broker's process. Its one argument is the settings file. */
public final class KafkaMain {
    private KafkaMain() {}

    public static void main(String[] arguments) throws IOException {
        Properties settings = Utils.loadProps(arguments[0]);
        try {
            BrokerServer.run(settings);
        } catch (Exception e) {
            System.getLogger("kafka").log(System.Logger.Level.ERROR, "The broker failed", e);
            Runtime.getRuntime().halt(1);
        }
    }

    /** A class of its own, so that code which refers to {@link KafkaMain} does not need the broker's libraries. */
    private static final class BrokerServer {
        static void run(Properties settings) throws Exception {
            Path data = Path.of(settings.getProperty("log.dirs")).toAbsolutePath();
            if (!Files.exists(data.resolve("meta.properties"))) {
                new Formatter()
                        .setPrintStream(System.out)
                        .setNodeId(1)
                        .setClusterId(Uuid.randomUuid().toString())
                        .addDirectory(data.toString())
                        .setMetadataLogDirectory(data.toString())
                        .setControllerListenerName("CONTROLLER")
                        .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                        .run();
            }
            KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
            Runtime.getRuntime().addShutdownHook(new Thread(server::shutdown));
            server.startup();
            server.awaitShutdown();
        }

        private BrokerServer() {}
    }
}
