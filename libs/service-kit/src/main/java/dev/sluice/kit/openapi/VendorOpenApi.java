package dev.sluice.kit.openapi;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.Components;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.PathItem.HttpMethod;
import org.eclipse.microprofile.openapi.models.security.SecurityRequirement;

/**
 * Completes the OpenAPI operations of a vendor's routes, which are those outside {@code /api}. Such a route reads its
 * request by hand, so its signature shows no types: they are in the service's {@code META-INF/openapi.yaml}.
 *
 * <p>Every operation gets the vendor's forms of credentials, and the errors that the file names after the vendor and a
 * status, such as {@code Rackspace404}.
 *
 * <p>A subclass must name {@link OASFilter} again, or Quarkus silently leaves it out.
 */
public abstract class VendorOpenApi implements OASFilter {
    private final String vendor;
    private final List<SecurityRequirement> credentials;

    /** Any one of {@code credentials} is enough. */
    protected VendorOpenApi(String vendor, SecurityRequirement... credentials) {
        this.vendor = vendor;
        this.credentials = List.of(credentials);
    }

    /** Gives the operation its id, its body if it has one, and its answer. */
    protected abstract void describe(String path, HttpMethod method, VendorOperation operation);

    @Override
    public final void filterOpenAPI(OpenAPI document) {
        Components components = Objects.requireNonNull(document.getComponents());
        document.getPaths().getPathItems().forEach((path, item) -> {
            if (!path.startsWith("/api/")) {
                item.getOperations().forEach((method, scanned) -> {
                    VendorOperation operation = new VendorOperation(scanned, components);
                    describe(path, method, operation);
                    operation.errorsOf(vendor);
                    credentials.forEach(scanned::addSecurityRequirement);
                    // Every API takes a bearer key too.
                    scanned.addSecurityRequirement(schemes("key"));
                });
            }
        });
    }

    /** Credentials that are made of all these security schemes. */
    protected static SecurityRequirement schemes(String... names) {
        SecurityRequirement requirement = OASFactory.createSecurityRequirement();
        Arrays.stream(names).forEach(requirement::addScheme);
        return requirement;
    }
}
