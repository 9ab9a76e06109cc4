package dev.sluice.domainspam.rackspace;

import dev.sluice.kit.openapi.VendorOpenApi;
import dev.sluice.kit.openapi.VendorOperation;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.util.List;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.PathItem.HttpMethod;

/** Completes the OpenAPI operations of Rackspace's routes, where one Java method serves domains and mailboxes. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public class RackspaceOpenApi extends VendorOpenApi implements OASFilter {
    public RackspaceOpenApi() {
        super("Rackspace", schemes("rackspace"));
    }

    @Override
    protected void describe(String path, HttpMethod method, VendorOperation operation) {
        if (!path.contains("/spam/")) {
            describeListing(path, operation);
            return;
        }
        String owner = path.contains("/mailboxes/") ? "Mailbox" : "Domain";
        boolean settings = path.endsWith("/settings");
        String subject = settings ? "Settings" : path.endsWith("{entry}") ? "ListEntry" : "List";
        operation.id(verb(path, method) + owner + subject + (path.contains("/customers/") ? "OfCustomer" : ""));
        if (method == HttpMethod.PUT) {
            operation.takes(settings ? owner + "SettingsEdit" : "ListEdit");
        }
        operation.answers(200, method != HttpMethod.GET ? "Done" : settings ? owner + "Settings" : "AddressList");
    }

    private static void describeListing(String path, VendorOperation operation) {
        String last = path.substring(path.lastIndexOf('/') + 1);
        String subject = switch (last) {
            case "customers", "{customer}" -> "Customer";
            case "domains", "{domain}" -> "Domain";
            case "mailboxes", "{mailbox}" -> "Mailbox";
            case "aliases", "{alias}" -> "Alias";
            default -> throw new IllegalStateException("name the listing " + path);
        };
        String owner = path.contains("/customers/{customer}/") ? "OfCustomer" : "";
        if (last.startsWith("{")) {
            operation.id("getRackspace" + subject + owner).answers(200, subject);
        } else {
            operation
                    .id("getRackspace" + subject + "List" + owner)
                    .parameters(List.of("size", "offset", "startswith", "contains"))
                    .answers(200, subject + "List");
        }
    }

    private static String verb(String path, HttpMethod method) {
        return switch (method) {
            case GET -> "get";
            case POST -> "add";
            case PUT -> "edit";
            case DELETE -> "delete";
            default -> throw new IllegalStateException("name the operation " + method + " " + path);
        };
    }
}
