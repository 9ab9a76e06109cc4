package dev.sluice.domainspam.follow;

import dev.sluice.store.policy.PolicyPurger;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Follows the directory, for what is deleted or moved there. */
@Singleton
class DirectoryConsumer {
    private final PolicyPurger purger;

    DirectoryConsumer(PolicyPurger purger) {
        this.purger = purger;
    }

    @Incoming("directory")
    @Blocking
    void consume(ConsumerRecords<String, byte[]> records) {
        purger.consume(records);
    }
}
