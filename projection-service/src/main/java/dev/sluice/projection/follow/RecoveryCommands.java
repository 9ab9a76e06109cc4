package dev.sluice.projection.follow;

import dev.sluice.kit.command.Command;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.projection.view.ViewState;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.annotations.CommandLineArguments;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.List;
import org.jboss.logging.Logger;

/** The projection's recovery commands. Each ends with the whole view published under a new generation. */
@Singleton
class RecoveryCommands {
    private static final Logger LOG = Logger.getLogger(RecoveryCommands.class);
    private static final String RESTORED = "restored";

    private final ViewBuilder builder;
    private final Database database;

    private interface Beginning {
        /** False if the command refuses to run. */
        boolean run() throws InterruptedException;
    }

    private record Build(String name, String summary, Beginning beginning, ViewBuilder builder) implements Command {
        @Override
        public void run() throws InterruptedException {
            if (!beginning.run()) {
                Quarkus.asyncExit(1);
                return;
            }
            builder.awaitPublished();
            LOG.info("Kafka has the whole view");
        }
    }

    RecoveryCommands(ViewBuilder builder, Database database) {
        this.builder = builder;
        this.database = database;
    }

    @Produces
    @Singleton
    Command rebuild() {
        return new Build("rebuild", "forget the view, and build it again from the topics", this::beginAnew, builder);
    }

    @Produces
    @Singleton
    Command republish() {
        return new Build("republish", "publish the whole view, after Kafka lost its data", this::beginAgain, builder);
    }

    @Produces
    @Singleton
    Command restored() {
        return new Build(RESTORED, "catch up and publish, after a restore from a backup", () -> true, builder);
    }

    /** Before the relay starts, which would send the stale records in a restored outbox. */
    void beginRestored(@Observes @Priority(1000) StartupEvent event, @CommandLineArguments String[] arguments) {
        if (List.of(arguments).equals(List.of(RESTORED))) {
            builder.begin(false);
        }
    }

    private boolean beginAgain() {
        builder.begin(false);
        return true;
    }

    private boolean beginAnew() throws InterruptedException {
        String known = Sql.blocking(() -> database.read(ViewState::read)).topicId();
        if (known != null && !known.equals(builder.topicId())) {
            LOG.error("These are not the topics that the view was built from, so a rebuild could empty it. "
                    + "Run republish for each service and for the projection first.");
            return false;
        }
        builder.begin(true);
        return true;
    }
}
