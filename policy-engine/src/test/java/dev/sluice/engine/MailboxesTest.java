package dev.sluice.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.address.Address;
import dev.sluice.events.effective.MailboxRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MailboxesTest {
    @ParameterizedTest
    @CsvSource({"5,3,", "2147483647,3,7", "2147483648,3,", "5,4294967299,7", "5,3,9223372036854775807"})
    void idsOfAnySizeComeBackAsTheyWere(long id, long domainId, Long groupId) {
        Address ann = Address.parse("ann@example.com");
        MailboxRecord record = MailboxRecord.plain(ann, id, domainId, groupId);
        Mailboxes mailboxes = new Mailboxes();

        mailboxes.put(ann.toString(), record);

        assertThat(mailboxes.get("ann", ann.domain())).isEqualTo(record);
        assertThat(mailboxes.save()).containsExactly(record);
    }
}
