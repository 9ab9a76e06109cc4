package dev.sluice.importers.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldif.LDIFException;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.UserType;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ListingTest {
    @Test
    void anAddressThatSeveralEntriesClaimIsAMailboxOrElseAList() throws LDIFException {
        Listing listing = listing();
        LdapEntries.add(
                new Entry(
                        "dn: cn=a",
                        "mail: ann@x.example",
                        "otherMailbox: bob@x.example",
                        "otherMailbox: all@x.example"),
                listing);
        LdapEntries.add(new Entry("dn: cn=b", "mail: Bob@x.example", "proxyAddresses: smtp:all@x.example"), listing);
        assertThat(listing.rows())
                .map(Listing.Row::csv)
                .containsExactly(
                        "x.example,,", "ann@x.example,,user", "bob@x.example,,user", "all@x.example,,mailing_list");
    }

    @Test
    void anAliasThatKeepsACopyIsAMailboxAndNoList() {
        Listing listing = listing();
        listing.alias("ann@x.example", List.of("ann@x.example", "bob@x.example"));
        assertThat(listing.rows()).map(Listing.Row::csv).contains("ann@x.example,,user");
    }

    @Test
    void theMailboxOfAnEntryDoesNotDependOnTheOrderOfItsAddresses() throws LDIFException {
        for (String mark : List.of("uid: ann", "proxyAddresses: SMTP:ann@x.example")) {
            Listing listing = listing();
            LdapEntries.add(new Entry("dn: cn=a", "mail: anne@x.example", "mail: ann@x.example", mark), listing);
            assertThat(listing.rows()).map(Listing.Row::toString).endsWith("anne@x.example -> ann@x.example");
        }
    }

    @Test
    void anAttributeThatActiveDirectoryCutShortStopsTheSync() {
        assertThatThrownBy(() -> LdapEntries.add(
                        new Entry("dn: cn=a", "mail: a@x.example", "proxyAddresses;range=0-1499: smtp:b@x.example"),
                        listing()))
                .hasMessageContaining("nothing was sent");
    }

    @Property(seed = "1")
    void noNameCanAddACellOrALineToTheFile(@ForAll("names") String name, @ForAll("names") String target) {
        Listing listing = listing();
        listing.mailbox(target, UserType.USER);
        listing.alias(name, List.of(target));
        assertThat(listing.rows()).allSatisfy(row -> assertThat(row.csv()).matches("[^,\"\\s]+,[^,\"\\s]*,[a-z_]*"));
    }

    @Provide
    Arbitrary<String> names() {
        return Arbitraries.strings().withChars("ab,\"\n *;<>@").ofMaxLength(4).map(name -> name + "@x.example");
    }

    private static Listing listing() {
        Listing listing = new Listing();
        listing.domain(new DomainName("x.example"));
        return listing;
    }
}
