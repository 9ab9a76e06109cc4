package dev.sluice.system.console;

import dev.sluice.system.Lanes;
import dev.sluice.system.Launched;
import dev.sluice.testkit.Http;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

@Tag("browser")
@ResourceLock(Lanes.LAUNCHER)
class TypesAndLintIT {
    @Test
    void theConsoleFitsTheOpenApiDocumentsStrictlyAndPassesTheLinterAndItsUnitTests() throws IOException {
        Path documents = Files.createDirectories(ConsoleTools.FOLDER.resolve("target/openapi"));
        for (String name : List.of("tolerance", "domain-spam", "spamassassin", "projection", "trace")) {
            Files.writeString(
                    documents.resolve(name + ".json"),
                    Launched.shared()
                            .admin()
                            .raw("GET", "/api/docs/" + name + "/openapi", null, Map.of("Accept", Http.JSON))
                            .expect(200)
                            .text());
        }

        ConsoleTools.run("check");
    }
}
