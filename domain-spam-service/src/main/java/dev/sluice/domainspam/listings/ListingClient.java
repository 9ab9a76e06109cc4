package dev.sluice.domainspam.listings;

import dev.sluice.kit.listing.Listing;
import dev.sluice.kit.listing.ListingRequest;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;

/** The internal route on which {@code tolerance-service} lists its directory. */
@Path("/internal/listing")
@Consumes(MediaType.APPLICATION_JSON)
@Produces(MediaType.APPLICATION_JSON)
public interface ListingClient {
    @POST
    Uni<Listing> list(ListingRequest request);
}
