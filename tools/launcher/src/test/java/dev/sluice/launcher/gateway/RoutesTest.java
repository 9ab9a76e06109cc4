package dev.sluice.launcher.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutesTest {
    @ParameterizedTest
    @CsvSource({"/a,exact", "/a/,short", "/a/bc,short", "/a/b,long", "/a/b/c,long", "/a.xml,root", "/A,root"})
    void anExactMatchBeatsTheLongestPrefixOfWholeSegments(String path, String backend) throws IOException {
        Routes routes = read("""
                - {matches: [{path: {value: /}}], backendRefs: [{name: root}]}
                - {matches: [{path: {value: /a}}], backendRefs: [{name: short}]}
                - {matches: [{path: {value: /a}}], backendRefs: [{name: later}]}
                - {matches: [{path: {value: /a/b/}}], backendRefs: [{name: long}]}
                - {matches: [{path: {type: Exact, value: /a}}], backendRefs: [{name: exact}]}
                """);
        assertThat(routes.backendOf(path)).contains(backend);
    }

    @Test
    void aFeatureThatOnlyProductionWouldFollowIsRefused() {
        assertThatThrownBy(() -> read("- {matches: [{method: GET}], backendRefs: [{name: a}]}"))
                .hasMessageContaining("uses method");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/q/metrics", "/q/health/ready", "/internal/access", "//internal/access"})
    void internalPathsHaveNoRoute(String path) {
        assertThat(Routes.shipped().backendOf(path)).isEmpty();
    }

    private static Routes read(String rules) throws IOException {
        return Routes.read(new ByteArrayInputStream(("spec:\n rules:\n" + rules.indent(2)).getBytes(UTF_8)));
    }
}
