package dev.sluice.kit.http;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;

/** Says in the OpenAPI document that each route needs a key, so that the browsable docs send one. */
@RegisterForReflection
public class EveryRouteNeedsAKey implements OASFilter {
    @Override
    public void filterOpenAPI(OpenAPI document) {
        document.setSecurity(List.of(OASFactory.createSecurityRequirement().addScheme("key")));
    }
}
