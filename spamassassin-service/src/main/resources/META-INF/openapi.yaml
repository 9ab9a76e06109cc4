# TorneAPI's wire formats. TorneOpenApi assigns them to the routes.
openapi: 3.1.0
components:
  securitySchemes:
    torne: {type: http, scheme: basic, description: "The key's ID as the user name, and its SECRET as the password"}
    application:
      type: apiKey
      in: query
      name: application
      description: The key's ID, with authKey. The answer is then in the envelope.
    authKey: {type: apiKey, in: query, name: authKey, description: "The key's SECRET, with application"}
  headers:
    X-Sluice-Change:
      description: The id of the change, if the request changed policy or whom it applies to
      schema: {type: string}
    Retry-After:
      description: Seconds to wait, if trying again can help
      schema: {type: integer}
    WWW-Authenticate:
      required: true
      schema: {type: string}
  requestBodies:
    VerbParameters:
      description: The parameters that are not in the URL
      content:
        application/json: {schema: {$ref: "#/components/schemas/VerbParameters"}}
        application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/VerbParameters"}}
  responses:
    VerbAnswer:
      description: The verb's result
      headers:
        X-Sluice-Change: {$ref: "#/components/headers/X-Sluice-Change"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/VerbAnswer"}}
    KeyAnswer:
      description: The key is valid
      content:
        application/json: {schema: {$ref: "#/components/schemas/KeyAnswer"}}
    Torne400:
      description: A value is invalid, a preference is unknown, or a password is in the URL
      content:
        application/json: {schema: {$ref: "#/components/schemas/Failure"}}
    Torne401:
      description: There is no valid key
      headers:
        WWW-Authenticate: {$ref: "#/components/headers/WWW-Authenticate"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Failure"}}
    Torne403:
      description: Outside the key's scope or role, a strict preference, or a write that a browser marks as cross-site
      content:
        application/json: {schema: {$ref: "#/components/schemas/Failure"}}
    Torne404:
      description: The verb or the domain is unknown
      content:
        application/json: {schema: {$ref: "#/components/schemas/Failure"}}
    Torne408:
      description: The body did not arrive in time
      content:
        application/json: {schema: {$ref: "#/components/schemas/Failure"}}
    Torne413:
      description: The body is over the limit
      content:
        application/json: {schema: {$ref: "#/components/schemas/Failure"}}
    Torne429:
      description: The key is over its rate limit, or the mailbox has had too many wrong passwords
      headers:
        Retry-After: {$ref: "#/components/headers/Retry-After"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Failure"}}
    Torne500:
      description: The service failed
      content:
        application/json: {schema: {$ref: "#/components/schemas/Failure"}}
    Torne503:
      description: The database, the directory or the IMAP server is not available
      headers:
        Retry-After: {$ref: "#/components/headers/Retry-After"}
      content:
        application/json: {schema: {$ref: "#/components/schemas/Failure"}}
  schemas:
    VerbParameters:
      type: object
      examples: [{email: ann@example.com}]
      properties:
        email: {type: string, description: "The mailbox, for every verb that is not about a global list"}
        emailmask:
          type: string
          description: >-
            An address, a domain, or a pattern with * and ?. For setAddressWhitelist, removeAddressWhiteList,
            setGlobalBlackListSender and delGlobalBlackListSender.
        host: {type: string, description: For setGlobalWhitelistHost and delGlobalWhitelistHost}
        preference: {type: string, description: For updateSpamAssassinOption}
        value: {type: string, description: For updateSpamAssassinOption. The value default drops the mailbox's own.}
        login: {type: string, description: For verifyAccount in place of email}
        password: {type: string, format: password, description: For verifyAccount. It is refused in a URL.}
    VerbAnswer:
      type: object
      description: >-
        One field, named after the verb. A list is sorted. A write is true when it was done, and false when there was
        nothing to do. If the request has the parameter application, or SLUICE_ALWAYS_ENVELOPE is set, the answer is
        the envelope instead, which has response and errors.
      minProperties: 1
      properties:
        getUserWhiteListResponse: {type: array, items: {type: string}}
        setAddressWhitelistResponse: {type: boolean}
        removeAddressWhiteListResponse: {type: boolean}
        getGlobalWhiteListResponse: {type: array, items: {type: string}}
        setGlobalWhitelistHostResponse: {type: boolean}
        delGlobalWhitelistHostResponse: {type: boolean}
        getGlobalBlackListSenderResponse: {type: array, items: {type: string}}
        setGlobalBlackListSenderResponse: {type: boolean}
        delGlobalBlackListSenderResponse: {type: boolean}
        getSpamAssassinOptionsResponse: {$ref: "#/components/schemas/Options"}
        updateSpamAssassinOptionResponse: {type: boolean}
        verifyAccountResponse: {type: boolean}
        response: {$ref: "#/components/schemas/VerbEnvelope"}
        errors: {$ref: "#/components/schemas/Status"}
    VerbEnvelope:
      type: object
      required: [endpoint]
      properties:
        endpoint: {$ref: "#/components/schemas/Endpoint"}
        getUserWhiteListResponse: {type: array, items: {type: string}}
        setAddressWhitelistResponse: {type: boolean}
        removeAddressWhiteListResponse: {type: boolean}
        getGlobalWhiteListResponse: {type: array, items: {type: string}}
        setGlobalWhitelistHostResponse: {type: boolean}
        delGlobalWhitelistHostResponse: {type: boolean}
        getGlobalBlackListSenderResponse: {type: array, items: {type: string}}
        setGlobalBlackListSenderResponse: {type: boolean}
        delGlobalBlackListSenderResponse: {type: boolean}
        getSpamAssassinOptionsResponse: {$ref: "#/components/schemas/Options"}
        updateSpamAssassinOptionResponse: {type: boolean}
        verifyAccountResponse: {type: boolean}
    KeyAnswer:
      type: object
      description: keyResponse, or in the envelope response and errors
      minProperties: 1
      properties:
        keyResponse: {type: boolean}
        response: {$ref: "#/components/schemas/KeyEnvelope"}
        errors: {$ref: "#/components/schemas/Status"}
    KeyEnvelope:
      type: object
      required: [endpoint, keyResponse]
      properties:
        endpoint: {$ref: "#/components/schemas/Endpoint"}
        keyResponse: {type: boolean}
    Endpoint:
      type: object
      required: [name, verb, request, misc]
      properties:
        name: {type: string}
        verb: {type: string}
        request: {type: array, description: Always empty, items: {type: string}}
        misc: {type: array, description: Always empty, items: {type: string}}
    Options:
      type: object
      description: Each field is a table by the preference's name.
      required: [preferences, descriptions, booleans, strict, own]
      properties:
        preferences: {type: object, description: The values in force, additionalProperties: {type: string}}
        descriptions: {type: object, description: What each is for, additionalProperties: {type: string}}
        booleans: {type: object, description: 1 for one that is on or off, additionalProperties: {type: string}}
        strict: {type: object, description: Those that cannot be changed, additionalProperties: {type: string}}
        own: {type: object, description: The values that the mailbox set itself, additionalProperties: {type: string}}
    Status:
      type: object
      required: [code, success, faultstring]
      properties:
        code: {type: string, description: The HTTP status}
        success: {type: string, description: 1 or empty}
        faultstring: {type: string, description: The cause and the fix; empty on success}
    Failure:
      type: object
      required: [errors]
      properties:
        errors: {$ref: "#/components/schemas/Status"}
