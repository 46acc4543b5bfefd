#include "compiler/cf2/gpg.h"

#include <gpgme.h>
#include <string.h>

/* One operation. Its arena holds all that GPGME hands out. */
typedef struct {
    Arena *arena;
    gpgme_ctx_t context;
    gpgme_data_t input;
    gpgme_data_t output;
} GpgOperation;

static void close_operation(void *resource)
{
    const GpgOperation *operation = resource;
    gpgme_data_release(operation->input);
    gpgme_data_release(operation->output);
    gpgme_release(operation->context);
}

static void release_key(void *key)
{
    gpgme_key_unref(key);
}

static gpgme_error_t open_operation(GpgOperation *operation, const GpgSettings *settings,
                                    const char *input)
{
    arena_defer(operation->arena, close_operation, operation);
    gpgme_check_version(NULL);
    gpgme_error_t error;
    if ((error = gpgme_engine_check_version(GPGME_PROTOCOL_OpenPGP)) ||
        (error = gpgme_new(&operation->context)) ||
        (error = gpgme_data_new_from_mem(&operation->input, input, strlen(input), 0)) ||
        (error = gpgme_data_new(&operation->output)))
        return error;
    gpgme_set_offline(operation->context, 1);
    return gpgme_ctx_set_engine_info(operation->context, GPGME_PROTOCOL_OpenPGP, NULL,
                                     settings->home);
}

static GpgOperation *new_operation(Arena *arena)
{
    GpgOperation *operation = arena_new(arena, GpgOperation, 1);
    operation->arena = arena_child(arena);
    return operation;
}

static void read_output(const GpgOperation *operation, Buffer *out)
{
    char chunk[4096];
    gpgme_data_seek(operation->output, 0, SEEK_SET);
    for (ssize_t got; (got = gpgme_data_read(operation->output, chunk, sizeof chunk)) > 0;)
        buffer_append(out, chunk, (size_t)got);
}

static const char *flaw_in(gpgme_signature_t signature)
{
    static const struct {
        gpgme_err_code_t code;
        const char *meaning;
    } flaws[] = {
        {GPG_ERR_BAD_SIGNATURE, "it has been altered since it was signed"},
        {GPG_ERR_SIG_EXPIRED, "its signature has expired"},
        {GPG_ERR_KEY_EXPIRED, "the key that signed it has expired"},
        {GPG_ERR_CERT_REVOKED, "the key that signed it has been revoked"},
        {GPG_ERR_NO_PUBKEY, "the key that signed it is not in the keyring"},
    };
    for (size_t at = 0; at < COUNT_OF(flaws); at++)
        if (gpgme_err_code(signature->status) == flaws[at].code)
            return flaws[at].meaning;
    if (signature->status)
        return gpgme_strerror(signature->status);
    if (signature->wrong_key_usage || signature->summary & GPGME_SIGSUM_RED ||
        signature->validity == GPGME_VALIDITY_NEVER)
        return "the key that signed it is not to be trusted";
    return NULL;
}

static void add_identifier(Arena *arena, Signers *signers, const char *identifier)
{
    if (identifier && *identifier)
        array_push(arena, &signers->identifiers, arena_string(arena, identifier));
}

/* Adds all that the maker of a good signature can be called. Returns NULL, or why it cannot. */
static const char *add_signer(Arena *arena, const GpgOperation *operation, const char *fingerprint,
                              Signers *signers)
{
    gpgme_key_t key;
    const gpgme_error_t error = gpgme_get_key(operation->context, fingerprint, &key, 0);
    if (error)
        return gpgme_strerror(error);
    arena_defer(operation->arena, release_key, key);
    if (key->revoked || key->expired || key->disabled || key->invalid)
        return "the key that signed it is no longer in use";
    for (gpgme_user_id_t user = key->uids; user; user = user->next) {
        if (user->revoked || user->invalid)
            continue;
        add_identifier(arena, signers, user->uid);
        add_identifier(arena, signers, user->address);
    }
    add_identifier(arena, signers, key->fpr);
    add_identifier(arena, signers, fingerprint);
    return NULL;
}

static const char *verify(Arena *arena, const GpgOperation *operation,
                          const Clearsigned *clearsigned, Signers *signers)
{
    const gpgme_error_t error =
        gpgme_op_verify(operation->context, operation->input, NULL, operation->output);
    gpgme_verify_result_t result = error ? NULL : gpgme_op_verify_result(operation->context);
    if (!result || !result->signatures)
        return "its signature is damaged";
    Buffer verified = {.arena = operation->arena};
    read_output(operation, &verified);
    const bool is_same = strlen(buffer_text(&verified)) == verified.count &&
                         cf2_clearsigned_is(operation->arena, clearsigned, buffer_text(&verified));

    const char *problem = NULL;
    for (gpgme_signature_t signature = result->signatures; signature; signature = signature->next) {
        const char *flaw = flaw_in(signature);
        if (!flaw && !is_same)
            flaw = "its signature is not over the text that it shows";
        if (!flaw)
            flaw = add_signer(arena, operation, signature->fpr, signers);
        problem = problem ? problem : flaw;
    }
    return problem;
}

void cf2_gpg_verify(Arena *arena, const GpgSettings *settings, const Clearsigned *clearsigned,
                    Signers *signers)
{
    GpgOperation *operation = new_operation(arena);
    const gpgme_error_t error = open_operation(operation, settings, clearsigned->message);
    signers->problem = error ? string_format(arena, "gpg cannot be run: %s", gpgme_strerror(error))
                             : verify(arena, operation, clearsigned, signers);
    arena_free(operation->arena);
}

static gpgme_error_t give_passphrase(void *line, const char *hint, const char *about, int was_wrong,
                                     int descriptor)
{
    (void)hint;
    (void)about;
    if (was_wrong)
        return gpgme_error(GPG_ERR_BAD_PASSPHRASE);
    return gpgme_io_writen(descriptor, line, strlen(line)) ? gpgme_error_from_syserror() : 0;
}

/* Picks the first usable secret key that gpg finds under the name. */
static bool choose_key(const GpgOperation *operation, const char *user)
{
    bool chosen = false;
    gpgme_key_t key;
    if (gpgme_op_keylist_start(operation->context, user, 1))
        return false;
    while (!chosen && !gpgme_op_keylist_next(operation->context, &key)) {
        chosen = key->can_sign && !key->revoked && !key->expired && !key->disabled &&
                 !gpgme_signers_add(operation->context, key);
        gpgme_key_unref(key);
    }
    gpgme_op_keylist_end(operation->context);
    return chosen;
}

/* gpg signs only the start of a longer line, and drops the rest. */
static bool has_overlong_line(const char *text)
{
    enum { LONGEST_LINE = 19990 };
    for (size_t length; *text; text += length + (text[length] == '\n'))
        if ((length = strcspn(text, "\n")) > LONGEST_LINE)
            return true;
    return false;
}

static const char *sign(GpgOperation *operation, const GpgSettings *settings, Buffer *text)
{
    if (has_overlong_line(buffer_text(text)))
        return "gpg cannot sign a line of more than 19,990 bytes";
    gpgme_error_t error = open_operation(operation, settings, buffer_text(text));
    if (error)
        return gpgme_strerror(error);
    if (settings->user && !choose_key(operation, settings->user))
        return string_format(text->arena, "there is no usable secret key for %s", settings->user);
    if (settings->passphrase) {
        Buffer line = {.arena = operation->arena};
        buffer_format(&line, "%s\n", settings->passphrase);
        gpgme_set_pinentry_mode(operation->context, GPGME_PINENTRY_MODE_LOOPBACK);
        gpgme_set_passphrase_cb(operation->context, give_passphrase, line.items);
    }
    error = gpgme_op_sign(operation->context, operation->input, operation->output,
                          GPGME_SIG_MODE_CLEAR);
    if (error)
        return gpgme_strerror(error);
    text->count = 0;
    read_output(operation, text);
    return NULL;
}

const char *cf2_gpg_sign(const GpgSettings *settings, Buffer *text)
{
    GpgOperation *operation = new_operation(text->arena);
    const char *problem = sign(operation, settings, text);
    arena_free(operation->arena);
    return problem;
}
