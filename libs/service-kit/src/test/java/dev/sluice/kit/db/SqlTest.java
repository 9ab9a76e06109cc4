package dev.sluice.kit.db;

import static org.assertj.core.api.Assertions.assertThat;

import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SqlTest {
    private final CompletableFuture<Void> one = new CompletableFuture<>();
    private final CompletableFuture<Void> other = new CompletableFuture<>();
    private final CompletableFuture<Void> both = Sql.sideBySide(
                    Uni.createFrom().completionStage(one), Uni.createFrom().completionStage(other))
            .subscribeAsCompletionStage();

    /** Otherwise the other chain would go on using a connection that was given back. */
    @Test
    void aFailureWaitsForTheOtherChainAndKeepsItsCause() {
        RuntimeException cause = new IllegalStateException("the disk is full");

        other.completeExceptionally(cause);
        assertThat(both).isNotDone();
        one.completeExceptionally(new IllegalStateException("the transaction is aborted"));

        assertThat(both)
                .failsWithin(Duration.ZERO)
                .withThrowableThat()
                .havingCause()
                .isSameAs(cause);
    }

    @Test
    void itSucceedsOnceBothHave() {
        one.complete(null);
        assertThat(both).isNotDone();
        other.complete(null);

        assertThat(both).isCompleted();
    }
}
