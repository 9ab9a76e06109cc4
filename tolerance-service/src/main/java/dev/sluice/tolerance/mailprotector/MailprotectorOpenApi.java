package dev.sluice.tolerance.mailprotector;

import dev.sluice.kit.openapi.VendorOpenApi;
import dev.sluice.kit.openapi.VendorOperation;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.util.List;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.PathItem.HttpMethod;

/** Completes the OpenAPI operations of Mailprotector's routes, whose paths say what they take and answer. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public class MailprotectorOpenApi extends VendorOpenApi implements OASFilter {
    private static final List<String> LISTING_PARAMETERS =
            List.of("offset", "limit", "all", "filter_field", "filter_value", "search", "sort_column", "sort_dir");

    public MailprotectorOpenApi() {
        super("Mailprotector", schemes("mailprotector"));
    }

    @Override
    protected void describe(String path, HttpMethod method, VendorOperation operation) {
        List<String> segments = List.of(path.substring(1).replace(".xml", "").split("/", -1));
        String first = entity(segments.get(0));
        String last = segments.get(segments.size() - 1);
        String byPut = method == HttpMethod.PUT ? "ByPut" : "";
        switch (last) {
            case "spam_tolerance" -> describeTolerance(first, method, operation, byPut);
            case "reset_spam_tolerance" ->
                operation
                        .id("reset" + first + "Tolerance" + (method == HttpMethod.GET ? "ByGet" : byPut))
                        .answers(200, "Done");
            case "allow_block_rules" -> describeRules(first, method, operation);
            case "destroy_rules" ->
                operation.id("remove" + first + "Rules").takes("Rules").answers(200, "Done");
            case "move" ->
                operation.id("move" + first + byPut).takes(first + "Move").answers(200, first);
            case "{id}" -> describeEntity(first, method, operation);
            default -> describeCollection(entity(last), segments.size() > 1 ? "In" + first : "", method, operation);
        }
    }

    private static void describeTolerance(String entity, HttpMethod method, VendorOperation operation, String byPut) {
        if (method == HttpMethod.GET) {
            operation
                    .id("get" + entity + "Tolerance")
                    .queryOf("SpamToleranceFields")
                    .answers(200, "SpamTolerance");
        } else {
            operation
                    .id("set" + entity + "Tolerance" + byPut)
                    .takes("SpamToleranceFields")
                    .answers(200, "Done");
        }
    }

    private static void describeRules(String entity, HttpMethod method, VendorOperation operation) {
        if (method == HttpMethod.GET) {
            operation
                    .id("list" + entity + "Rules")
                    .parameters(List.of("rule_type"))
                    .answers(200, "Rules");
        } else {
            operation.id("add" + entity + "Rules").takes("Rules").answers(200, "Done");
        }
    }

    private static void describeEntity(String entity, HttpMethod method, VendorOperation operation) {
        switch (method) {
            case GET -> operation.id("get" + entity).answers(200, entity);
            case PUT -> operation.id("edit" + entity).takes(entity + "Fields").answers(200, entity);
            case DELETE -> operation.id("delete" + entity).answers(200, "Done");
            default -> throw new IllegalStateException("name the operation " + method + " of " + entity);
        }
    }

    private static void describeCollection(String entity, String owner, HttpMethod method, VendorOperation operation) {
        if (method == HttpMethod.GET) {
            operation
                    .id("list" + entity + "s" + owner)
                    .parameters(LISTING_PARAMETERS)
                    .answers(200, entity + "List");
        } else {
            operation.id("add" + entity + owner).takes(entity + "Fields").answers(201, entity + "Added");
        }
    }

    private static String entity(String segment) {
        return switch (segment) {
            case "provider" -> "Provider";
            case "accounts" -> "Account";
            case "domains" -> "Domain";
            case "user_groups" -> "UserGroup";
            case "users" -> "User";
            default -> throw new IllegalStateException("name the entity of /" + segment);
        };
    }
}
