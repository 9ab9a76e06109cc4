package dev.sluice.tolerance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.topic.Topics;
import dev.sluice.testkit.Reply;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class RulesIT extends ServiceIT {
    private static final String RULES = "/allow_block_rules.xml";

    @Test
    void eachEntityHasItsOwnRulesAndADomainReadsBackBare() {
        for (String entity : List.of(account, domain, group, ann)) {
            post(entity + RULES, "block *@Shop.example", "allow friend@shop.example", "block 192.0.2.0/24")
                    .expect(200);
            assertThat(get(entity + RULES).xmlAll("address"))
                    .containsExactly("shop.example", "friend@shop.example", "192.0.2.0/24");
        }
        assertThat(get(ann + "/allow_block_rules?rule_type=allow").xmlAll("address"))
                .containsExactly("friend@shop.example");
        assertThat(get(bob + RULES).xmlAll("address")).isEmpty();
    }

    @Test
    void addingWhatIsThereAndRemovingWhatIsNotChangeNothing() {
        post(ann + RULES, "block shop.example", "allow shop.example").expect(200);
        assertThat(post(ann + RULES, "block @shop.example")
                        .expect(200)
                        .response()
                        .headers()
                        .firstValue("X-Sluice-Change"))
                .isEmpty();

        post(ann + "/allow_block_rules/destroy_rules", "block shop.example", "block else.example")
                .expect(200);

        assertThat(get(ann + RULES).xmlAll("type")).containsExactly("allow");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <address>abc</address><type>block</type>            | address
            <address>*@*</address><type>allow</type>            | everyone
            <address>a.example</address><type>grey</type>       | type
            <address>a.example</address>                        | one address and one type
            <adress>a.example</adress><type>block</type>        | adress
            """)
    void oneBadRuleRefusesTheWholeRequest(String rule, String cause) {
        String good = "<rule><address>shop.example</address><type>block</type></rule>";
        Reply reply = admin.mailprotector("POST", ann + RULES, "<rules>" + good + "<rule>" + rule + "</rule></rules>");

        assertThat(reply.expect(422).text()).contains(cause);
        assertThat(get(ann + RULES).xmlAll("address")).isEmpty();
    }

    @Test
    void aDeleteTakesTheRulesAlong() {
        post(ann + RULES, "block shop.example").expect(200);

        Reply delete = admin.mailprotector("DELETE", ann + ".xml").expect(200);

        assertThat(events(Topics.TOLERANCE, delete))
                .anyMatch(event -> event.key().endsWith(":block:@shop.example") && event.after() == null);
    }

    private Reply post(String path, String... rules) {
        return admin.mailprotector(
                "POST",
                path,
                Stream.of(rules)
                        .map(rule ->
                                rule.replaceFirst("(.*) (.*)", "<rule><address>$2</address><type>$1</type></rule>"))
                        .collect(Collectors.joining("", "<rules>", "</rules>")));
    }
}
