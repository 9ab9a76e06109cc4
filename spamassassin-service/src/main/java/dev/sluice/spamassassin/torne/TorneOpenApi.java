package dev.sluice.spamassassin.torne;

import dev.sluice.kit.openapi.VendorOpenApi;
import dev.sluice.kit.openapi.VendorOperation;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.PathItem.HttpMethod;

/** Completes the OpenAPI operations of TorneAPI's routes. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public class TorneOpenApi extends VendorOpenApi implements OASFilter {
    public TorneOpenApi() {
        super("Torne", schemes("torne"), schemes("application", "authKey"));
    }

    @Override
    protected void describe(String path, HttpMethod method, VendorOperation operation) {
        String by = switch (method) {
            case GET -> "ByGet";
            case POST -> "";
            default -> throw new IllegalStateException("name the operation " + method + " " + path);
        };
        if (!path.contains("{verb}")) {
            operation.id("testKey" + by).answers(200, "KeyAnswer");
            return;
        }
        operation
                .id("callVerb" + (path.endsWith("{pairs}") ? "WithPairs" : "") + by)
                .answers(200, "VerbAnswer");
        if (method == HttpMethod.GET) {
            operation.queryOf("VerbParameters", "login", "password");
        } else {
            operation.takes("VerbParameters");
        }
    }
}
