package dev.sluice.kit.db;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smallrye.mutiny.Uni;
import org.junit.jupiter.api.Test;

class TransactionTest {
    @Test
    void aStatementThatOutlivesItsTransactionNeverReachesTheConnection() {
        Transaction tx = new Transaction(null, null);
        Uni<Void> late = tx.run("delete from outbox");

        tx.end();

        assertThatThrownBy(() -> late.await().indefinitely()).hasMessageContaining("the transaction has ended");
    }
}
