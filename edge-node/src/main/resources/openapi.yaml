# The node's routes are plain Vert.x, so no tool derives this from them. A system test holds real answers against it.
openapi: 3.1.0
info:
  title: "Sluice: the edge node"
  version: "1"
  description: Verdicts and effective policies, from a node's own memory. Call the node itself, not the gateway.
servers:
  - url: http://127.0.0.1:8081
    description: A node's default address
security:
  - token: []
tags:
  - name: Edge node
paths:
  /v1/decisions:
    post:
      operationId: decide
      tags: [Edge node]
      summary: Give the verdict on one message for one recipient
      description: The body is read as JSON whatever its content type. Unknown fields are ignored.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Mail"}
      responses:
        "200":
          description: The decision. Mail for a domain that is not hosted is clean, by the rule unknown_recipient.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Decision"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoToken"}
        "408": {$ref: "#/components/responses/TooSlow"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "500": {$ref: "#/components/responses/Failed"}
        "503": {$ref: "#/components/responses/NotReady"}
  /v1/policies/{recipient}:
    get:
      operationId: getNodePolicy
      tags: [Edge node]
      summary: Show a recipient's effective policy, as this node has it
      parameters:
        - {name: recipient, in: path, required: true, schema: {type: string}, example: ann@example.com}
      responses:
        "200":
          description: The policy, and where each setting comes from
          content:
            application/json:
              schema: {$ref: "#/components/schemas/PolicyReport"}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoToken"}
        "404": {$ref: "#/components/responses/NotHosted"}
        "500": {$ref: "#/components/responses/Failed"}
        "503": {$ref: "#/components/responses/NotReady"}
  /v1/feedback:
    post:
      operationId: giveEdgeFeedback
      summary: Say that a delivered message is spam or is not, as sluice learn does
      parameters:
        - {name: recipient, in: query, required: true, schema: {type: string}}
        - {name: is, in: query, required: true, schema: {type: string, enum: [spam, ham]}}
        - {name: byOwner, in: query, description: "The mailbox's owner says so, and no admin", schema: {type: boolean}}
      requestBody:
        required: true
        content:
          message/rfc822:
            schema: {type: string}
      responses:
        "200":
          description: What became of it
          content:
            application/json:
              schema:
                type: object
                required: [reported, lesson]
                properties:
                  reported: {type: boolean, description: Whether the message log was told}
                  lesson: {type: string, enum: [taught, not_allowed, over_limit]}
        "400": {$ref: "#/components/responses/Invalid"}
        "401": {$ref: "#/components/responses/NoToken"}
        "404": {$ref: "#/components/responses/NotHosted"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "503": {$ref: "#/components/responses/NotReady"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: The node's SLUICE_EDGE_TOKEN. An API key does not work here.}
  responses:
    Invalid:
      description: A value is invalid, or the body is not one JSON object
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    NoToken:
      description: The token is missing or wrong
      headers:
        WWW-Authenticate: {required: true, schema: {type: string}}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    NotHosted:
      description: The recipient's domain is not hosted
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    TooSlow:
      description: The body did not arrive within SLUICE_EDGE_REQUEST_TIME
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    TooLarge:
      description: The body is over SLUICE_EDGE_MAX_BODY
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Failed:
      description: The node failed. Try again; this is never a verdict.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    NotReady:
      description: The node has no whole view yet, or is reading too many large bodies. Try again; this is never a verdict.
      headers:
        Retry-After: {required: true, description: Seconds, schema: {type: integer}}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
  schemas:
    Mail:
      type: object
      description: What is known of a message. A sender, headerFrom or clientIp that does not parse is never an error.
      required: [recipient]
      properties:
        recipient: {type: string, description: The address that the sender wrote, examples: [ann@example.com]}
        deliveredTo:
          type: string
          description: The real recipient, after aliases. With it, the answer is what the content filter does with that copy.
          examples: [ann@example.com]
        sender: {type: string, description: The envelope sender, examples: [bounce@esp.example]}
        headerFrom: {type: string, description: The From header's value, examples: [Shop <news@shop.example>]}
        clientIp: {type: string, description: The sending server, examples: [192.0.2.7]}
        score: {type: number, description: SpamAssassin's points. A string of the number works too., examples: [4.9]}
        spf: {type: string, description: "A result, such as pass, fail or none", examples: [pass]}
        dmarc: {type: string, description: "A result, such as pass, fail or none", examples: [pass]}
        forced: {$ref: "#/components/schemas/ForcedAction"}
        virus: {type: string, description: The name of one that was found}
        attachments: {type: array, description: Their names and media types, items: {type: string}}
        message:
          type: object
          description: Marks real mail, which goes into the message log. Without it the decision is a trial, and is not recorded.
          properties:
            queueId: {type: string, description: The mail server's, examples: [4F3A1]}
            messageId: {type: string, description: The Message-ID header's value, examples: [<1@shop.example>]}
            subject: {type: string, description: Encoded or not, examples: [Our offer]}
    Decision:
      type: object
      required: [verdict, action, reason]
      properties:
        verdict: {$ref: "#/components/schemas/Verdict"}
        action: {$ref: "#/components/schemas/Action"}
        reason: {$ref: "#/components/schemas/Reason"}
        mailbox: {type: string, description: The address whose policy decided. Absent for mail that is not hosted.}
        hold: {type: boolean, description: The content filter would hold the copy. The action is for a caller that cannot.}
    ForcedAction:
      type: string
      description: What a module of the scanner forces, whatever the score
      enum: [reject, add_header]
    Action:
      type: object
      required: [type]
      properties:
        type: {$ref: "#/components/schemas/ActionType"}
        text: {type: string, description: The subject's tag or the header's value}
        to: {type: string, description: "The forwarding address, or the mailbox whose quarantine takes the message"}
        notify: {type: string, description: Who gets a digest of that quarantine}
    Reason:
      type: object
      required: [rule, source]
      properties:
        rule: {$ref: "#/components/schemas/Rule"}
        scope: {type: string, description: Where the deciding entry or setting is, examples: ["domain:example.com"]}
        source: {$ref: "#/components/schemas/Source"}
        pattern: {type: string, description: The deciding entry's pattern}
    PolicyReport:
      type: object
      required: [recipient, threshold, filter, spamAction, folderCleaner, spamassassin, lists]
      properties:
        recipient: {type: string, description: The mailbox that the address leads to}
        threshold: {$ref: "#/components/schemas/ThresholdPart"}
        filter: {$ref: "#/components/schemas/FilterPart"}
        spamAction: {$ref: "#/components/schemas/ActionPart"}
        folderCleaner:
          description: Null when the cleaner is off
          anyOf: [{$ref: "#/components/schemas/FolderCleaner"}, {type: "null"}]
        spamassassin: {type: object, description: The preferences in force, additionalProperties: {type: string}}
        lists:
          type: array
          description: One item for each scope that has entries
          items: {$ref: "#/components/schemas/ListPart"}
        discard: {$ref: "#/components/schemas/DiscardPart"}
        quarantine: {$ref: "#/components/schemas/QuarantinePart"}
        attachments: {$ref: "#/components/schemas/AttachmentPart"}
        observe: {type: boolean, description: The domain's mail is only judged and recorded}
    QuarantinePart:
      type: object
      description: Which mail is held, and for how long. Absent where no scope has quarantine rules.
      required: [spam, possibleSpam, days, keepDiscardedDays, digest, from]
      properties:
        spam: {type: boolean}
        possibleSpam: {type: boolean}
        days: {type: integer}
        keepDiscardedDays: {type: integer}
        digest: {$ref: "#/components/schemas/DigestPeriod"}
        from: {type: string, description: The scope that holds the setting}
    AttachmentPart:
      type: object
      description: The extensions and media types that are forbidden. Absent where no scope has attachment rules.
      required: [block, from]
      properties:
        block: {type: array, items: {type: string}}
        from: {type: string, description: The scope that holds the setting}
    ThresholdPart:
      type: object
      description: Either the four fields of a tolerance, where 50 is one point, or requiredHits
      required: [from, source]
      properties:
        min: {type: integer}
        max: {type: integer}
        location: {$ref: "#/components/schemas/TagLocation"}
        text: {type: string}
        requiredHits: {type: number}
        from: {type: string, description: The scope that holds the setting}
        source: {$ref: "#/components/schemas/Source"}
    FilterPart:
      type: object
      required: [level, from, source]
      properties:
        level: {$ref: "#/components/schemas/FilterLevel"}
        from: {type: string, description: The scope that holds the setting}
        source: {$ref: "#/components/schemas/Source"}
    ActionPart:
      type: object
      description: The action that spam gets
      required: [type, from, source]
      properties:
        type: {$ref: "#/components/schemas/ActionType"}
        text: {type: string}
        to: {type: string}
        notify: {type: string}
        from: {type: string, description: The scope that holds the setting}
        source: {$ref: "#/components/schemas/Source"}
    DiscardPart:
      type: object
      description: Which spam is discarded, whatever spamAction says. Absent where no scope has discard rules.
      required: [blocked, from]
      properties:
        fromScore: {type: number, description: "Spam by its score, from this many points up"}
        blocked: {type: boolean, description: Spam by a block entry}
        refuse: {type: boolean, description: The milter refuses such mail where it can}
        from: {type: string, description: The scope that holds the setting}
    FolderCleaner:
      type: object
      description: How long, and how many, messages stay in the Spam folder. 0 is no limit.
      required: [days, messages]
      properties:
        days: {type: integer}
        messages: {type: integer}
    ListPart:
      type: object
      description: How many entries a scope has, expired ones included
      required: [scope, allow, block]
      properties:
        scope: {type: string}
        allow: {type: integer, format: int64}
        block: {type: integer, format: int64}
    Problem:
      type: object
      description: RFC 9457 problem details
      required: [type, title, status, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string, description: The cause and the fix}
        code: {type: string, description: "unknown_recipient, on the 404 for a domain that is not hosted"}
    Verdict: {type: string, enum: [clean, possible_spam, spam]}
    ActionType: {type: string, enum: [deliver, tag_subject, add_header, to_folder, discard, forward, quarantine]}
    Rule: {type: string, enum: [unknown_recipient, allow_entry, block_entry, filter_off, exclusive, no_score, score, scanner, virus, attachment]}
    Source:
      type: string
      description: The API that an entry or setting came through
      enum: [tolerance, domain-spam, spamassassin, default]
    FilterLevel: {type: string, enum: ["on", "off", exclusive]}
    DigestPeriod: {type: string, enum: [daily, weekly, "off"]}
    TagLocation: {type: string, enum: [subject, header]}
