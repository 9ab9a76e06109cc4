package dev.sluice.domainspam;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testkit.Caller;
import dev.sluice.testkit.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class ListingsIT extends ServiceIT {
    private final String customer = "/v1/customers/" + tenant.accountId();
    private final String domain = customer + "/domains/" + tenant.domain();

    @Test
    void aKeySeesOnlyItsScope() {
        long other = Tenant.create(admin).accountId();
        Caller account = admin.newKey("account:" + tenant.accountId(), "read");
        Caller ofDomain = admin.newKey("domain:" + tenant.domain(), "read");
        Caller ann = admin.newKey("mailbox:" + tenant.ann(), "read");
        String second = Tenant.unique() + ".example";
        admin.create("/accounts/" + tenant.accountId() + "/domains.xml", "domain", Map.of("name", second));

        assertThat(account.rackspace("GET", "/v0/customers/").expect(200).json().findValuesAsText("accountNumber"))
                .containsExactly(String.valueOf(tenant.accountId()));
        assertThat(names(account, "/v1/customers/me/domains/")).containsExactlyInAnyOrder(tenant.domain(), second);
        assertThat(names(admin, customer + "/domains")).containsExactlyInAnyOrder(tenant.domain(), second);
        assertThat(names(ofDomain, customer + "/domains")).containsExactly(tenant.domain());
        assertThat(names(ofDomain, "/v1/customers")).isEmpty();
        assertThat(names(ann, "/v1/domains")).isEmpty();
        assertThat(names(ann, domain + "/rs/mailboxes/ann")).containsExactly("ann");
        account.rackspace("GET", "/v1/customers/" + other + "/domains").expect(404);
        ofDomain.rackspace("GET", customer).expect(404);
        ann.rackspace("GET", domain + "/rs/mailboxes").expect(404);
    }

    @Test
    void mailboxesAndAliasesAreListedByTheirType() {
        tenant.addUser(Map.of("name", "eve", "mailbox_type", "exchange", "first_name", "Eve", "last_name", "<&>"));
        tenant.addUser(Map.of("name", "info", "user_type", "alias", "parent_id", tenant.annId()));
        tenant.addUser(Map.of("name", "*", "user_type", "alias", "parent_id", tenant.annId()));

        assertThat(names(admin, domain + "/rs/mailboxes")).containsExactly("ann", "bob");
        assertThat(xml(domain + "/ex/mailboxes"))
                .isEqualTo(
                        document(
                                "mailboxList",
                                "mailboxList",
                                "<offset>0</offset><size>50</size><total>1</total>"
                                        + "<mailboxes><mailbox><name>eve</name><displayName>Eve &lt;&amp;&gt;</displayName></mailbox></mailboxes>"));
        assertThat(get(domain + "/rs/aliases").text())
                .isEqualTo(
                        "{\"offset\":0,\"size\":50,\"total\":1,\"aliases\":[{\"name\":\"info\",\"numberOfMembers\":1,\"singleMemberName\":\"%s\"}]}",
                        tenant.ann());
        assertThat(get(domain + "/rs/aliases/Info").text())
                .isEqualTo("{\"name\":\"info\",\"emailAddressList\":{\"emailAddress\":[\"%s\"]}}", tenant.ann());
        assertThat(get(domain + "/rs/mailboxes/ann").text())
                .isEqualTo("{\"name\":\"ann\",\"displayName\":\"\",\"enabled\":true}");
        for (String absent :
                List.of("rs/mailboxes/eve", "rs/mailboxes/info", "rs/mailboxes/nobody", "rs/aliases/ann")) {
            admin.rackspace("GET", domain + "/" + absent).expect(404);
        }
    }

    @ParameterizedTest
    @CsvSource({"size=1&offset=1,bob,2", "offset=7,'',2", "startswith=B,bob,1", "contains=n,ann,1", "contains=%25,'',0"
    })
    void aPageCountsAllThatMatch(String query, String name, int total) {
        String path = domain + "/rs/mailboxes?" + query;

        assertThat(String.join(",", names(admin, path))).isEqualTo(name);
        assertThat(get(path).json().path("total").asInt()).isEqualTo(total);
    }

    @ParameterizedTest
    @CsvSource({"size=251,size", "offset=-1,offset", "startswith=a&contains=b,not both", "contains=%00,contains"})
    void anInvalidQueryIsNamed(String query, String cause) {
        assertThat(admin.rackspace("GET", domain + "/rs/mailboxes?" + query)
                        .expect(400)
                        .header("x-error-message"))
                .contains(cause);
    }

    @ParameterizedTest
    @CsvSource({"POST,/rs/mailboxes/cat", "PUT,''", "DELETE,/rs/aliases/info"})
    void aWriteIsSentToTheDirectory(String method, String path) {
        assertThat(admin.rackspace(method, domain + path).expect(405).header("x-error-message"))
                .contains("/domains/ID/users.xml");
    }

    private static List<String> names(Caller caller, String path) {
        return caller.rackspace("GET", path).expect(200).json().findValuesAsText("name");
    }
}
