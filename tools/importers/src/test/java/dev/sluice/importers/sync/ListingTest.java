package dev.sluice.importers.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldif.LDIFException;
import dev.sluice.events.address.DomainName;
import dev.sluice.events.directory.UserType;
import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ListingTest {
    @Test
    void anAddressThatSeveralEntriesClaimIsAMailboxOrElseAList() throws LDIFException {
        assertThat(ldap(
                        Set.of(),
                        new Entry(
                                "dn: cn=a",
                                "mail: ann@x.example",
                                "otherMailbox: bob@x.example",
                                "otherMailbox: all@x.example"),
                        new Entry("dn: cn=b", "mail: Bob@x.example", "proxyAddresses: smtp:all@x.example")))
                .containsExactly("ann,,user,", "bob,,user,true", "all,,mailing_list,");
    }

    @Test
    void anAliasThatKeepsACopyIsAMailboxThatForwards() {
        Listing listing = listing();
        listing.alias("ann@x.example", List.of("ann@x.example", "bob@x.example"));
        listing.mailbox("bob@x.example", UserType.USER);
        listing.alias("bob@x.example", List.of("Bob@x.example", "bob+all@x.example"));
        listing.mailbox("cat@x.example", UserType.USER);
        listing.alias("cat@x.example", List.of("cat@else.example"));
        assertThat(listing.rows())
                .map(Listing.Row::csv)
                .contains("ann@x.example,,user,true", "bob@x.example,,user,", "cat@x.example,,user,true");
    }

    @Test
    void theMailboxOfAnEntryDoesNotDependOnTheOrderOfItsAddresses() throws LDIFException {
        for (String mark : List.of("uid: ann", "proxyAddresses: SMTP:ann@x.example")) {
            assertThat(ldap(Set.of(), new Entry("dn: cn=a", "mail: anne@x.example", "mail: ann@x.example", mark)))
                    .containsExactly("ann,,user,", "anne,ann,,");
        }
    }

    @Test
    void theMailboxThatSluiceHasStaysTheMailbox() throws LDIFException {
        Entry ann = new Entry(
                "dn: cn=a",
                "mail: a@else.example",
                "mail: bob@x.example",
                "mail: anne@x.example",
                "mail: Ann@x.example",
                "uid: anne");
        assertThat(ldap(Set.of("ann@x.example", "bob@x.example"), ann, new Entry("dn: cn=b", "mail: bob@x.example")))
                .containsExactly("ann,,user,", "bob,,user,true", "anne,ann,,");
    }

    @Test
    void otherSchemasAliasesAndForwardingAreRead() throws LDIFException {
        assertThat(ldap(
                        Set.of(),
                        new Entry(
                                "dn: cn=a",
                                "mail: ann@x.example",
                                "mailAlias: a@x.example",
                                "shadowAddress: b@x.example",
                                "mailForwardingAddress: ann@else.example"),
                        new Entry("dn: cn=c", "mail: cat@x.example", "mailForwardingAddress: cat@x.example")))
                .containsExactly("ann,,user,true", "cat,,user,", "a,ann,,", "b,ann,,");
    }

    @Test
    void anAttributeThatActiveDirectoryCutShortStopsTheSync() {
        assertThatThrownBy(() -> ldap(
                        Set.of(),
                        new Entry("dn: cn=a", "mail: a@x.example", "proxyAddresses;range=0-1499: smtp:b@x.example")))
                .hasMessageContaining("nothing was sent");
    }

    @Property(seed = "1")
    void noNameCanAddACellOrALineToTheFile(@ForAll("names") String name, @ForAll("names") String target) {
        Listing listing = listing();
        listing.mailbox(target, UserType.USER);
        listing.alias(name, List.of(target));
        assertThat(listing.rows())
                .allSatisfy(row -> assertThat(row.csv()).matches("[^,\"\\s]+,[^,\"\\s]*,[a-z_]*,(true)?"));
    }

    @Provide
    Arbitrary<String> names() {
        return Arbitraries.strings().withChars("ab,\"\n *;<>@").ofMaxLength(4).map(name -> name + "@x.example");
    }

    /** The rows of names, without their domain. */
    private static List<String> ldap(Set<String> inSluice, Entry... found) {
        Listing listing = listing();
        LdapEntries entries = new LdapEntries(listing);
        List.of(found).forEach(entries::add);
        entries.finish(inSluice::contains);
        return listing.rows().stream()
                .skip(1)
                .map(row -> row.csv().replace("@x.example", ""))
                .toList();
    }

    private static Listing listing() {
        Listing listing = new Listing();
        listing.domain(new DomainName("x.example"));
        return listing;
    }
}
