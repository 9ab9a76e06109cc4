package dev.sluice.trace.follow;

import dev.sluice.events.topic.Topics;
import dev.sluice.kit.command.Command;
import dev.sluice.kit.kafka.TopicScan;
import jakarta.inject.Singleton;

/** Kafka remembers how far the lost database had read, so a restored one would lack what came after its backup. */
@Singleton
class RestoredCommand implements Command {
    private final TopicScan scan;
    private final DirectoryConsumer directory;
    private final DecisionConsumer decisions;

    RestoredCommand(TopicScan scan, DirectoryConsumer directory, DecisionConsumer decisions) {
        this.scan = scan;
        this.directory = directory;
        this.decisions = decisions;
    }

    @Override
    public String name() {
        return "restored";
    }

    @Override
    public String summary() {
        return "after the database was restored or lost: read all deletes, and the messages that Kafka still has";
    }

    @Override
    public void run() {
        scan.read(Topics.DIRECTORY, directory::apply);
        scan.read(Topics.DECISIONS, decisions::apply);
    }
}
