# Asks a Sluice edge node for the preferences, and the verdict, of the recipient that spamd is given as its user.
package Mail::SpamAssassin::Plugin::Sluice;

use strict;
use warnings;
use parent 'Mail::SpamAssassin::Plugin';

use Encode qw(decode encode);
use HTTP::Tiny;
use JSON::PP qw(decode_json encode_json);
use Mail::SpamAssassin::Util qw(untaint_var);

# The preferences that are passed on. No other name, and no other text, can become a directive.
my %FORM = (
  (map { $_ => qr/[01]/ } qw(bayes_auto_learn fold_headers normalize_charset skip_rbl_checks
                             use_auto_whitelist use_bayes use_pyzor use_razor2)),
  ok_languages   => qr/[a-z0-9. -]+/,
  ok_locales     => qr/[a-z0-9. -]+/,
  report_safe    => qr/[012]/,
  required_hits  => qr/-?[0-9.]+/,
  rewrite_header => qr/(?:Subject|From|To) [^\x00-\x1f\x7f]+/,
);

sub new {
  my ($class, $main) = @_;
  my $self = $class->SUPER::new($main);
  $self->register_eval_rule($_, $Mail::SpamAssassin::Conf::TYPE_HEAD_EVALS) for qw(sluice_failed sluice_overrules);
  $main->{conf}{parser}->register_commands([
    map { +{ setting => $_, is_admin => 1, type => $Mail::SpamAssassin::Conf::CONF_TYPE_STRING } }
      qw(sluice_url sluice_token_file)
  ]);
  return $self;
}

sub signal_user_changed {
  my ($self, $options) = @_;
  return if $self->{reentered};
  my $main = $self->{main};
  my $user = $options->{username} // '';
  $self->{recipient} = $user =~ /@/ ? $user : undef;
  $self->{failed} = 0;
  return unless $self->{recipient};

  my $policy = $self->_ask('GET', '/v1/policies/' . ($user =~ s/([^A-Za-z0-9@._-])/sprintf '%%%02X', ord $1/ger));
  return unless $policy;
  my $conf = $main->{conf};
  my $used_bayes = $conf->{use_bayes};
  local $conf->{main} = $main;
  $conf->parse_scores_only(_directives($conf, $policy->{spamassassin}));
  $conf->finish_parsing(1);

  # SpamAssassin chose its Bayes store and score set just before it called this hook.
  if ($conf->{use_bayes} != $used_bayes) {
    local $self->{reentered} = 1;
    $main->signal_user_changed($options);
  }
  return;
}

# SpamAssassin finds no envelope sender, and so checks no SPF, in a message with an X-Envelope-From below a Received.
# A Return-Path on the very first line is the mail server's or the content filter's, so that one is read first.
sub check_start {
  my ($self, $options) = @_;
  my ($conf, $message) = @{ $options->{permsgstatus} }{qw(conf msg)};
  $conf->{envelope_sender_header} = undef if delete $self->{named_sender};
  return if defined $conf->{envelope_sender_header} || $message->get_pristine_header() !~ /\AReturn-Path:/i;
  $conf->{envelope_sender_header} = 'Return-Path';
  $self->{named_sender} = 1;
  return;
}

# The next client may name no user.
sub spamd_child_post_connection_close {
  my ($self) = @_;
  delete @$self{qw(recipient failed)};
  return;
}

sub _directives {
  my ($conf, $preferences) = @_;
  # A setting whose plugin is not loaded would be a configuration error.
  my %known = map { $_ => 1 } map { ($_->{setting}, @{ $_->{aliases} // [] }) } @{ $conf->{registered_commands} };
  my $text = '';
  for my $name (grep { $known{$_} } sort keys %FORM) {
    my $value = encode('UTF-8', $preferences->{$name} // '');
    $text .= "$name " . ($value =~ s/#/\\#/gr) . "\n" if $value =~ /\A$FORM{$name}\z/;
  }
  return $text;
}

sub sluice_failed {
  my ($self) = @_;
  return $self->{failed} ? 1 : 0;
}

# Whether a list entry or the filter level gives this verdict, whatever the score.
sub sluice_overrules {
  my ($self, $status, $verdict) = @_;
  $status->{sluice} = $self->_decide($status) unless exists $status->{sluice};
  my $decision = $status->{sluice} or return 0;
  return $decision->{verdict} eq $verdict && $decision->{reason}{rule} ne 'score' ? 1 : 0;
}

sub _decide {
  my ($self, $status) = @_;
  return undef if !$self->{recipient} || $self->{failed};
  my %hit = map { $_ => 1 } split /,/, $status->get_names_of_tests_hit;
  my $decision = $self->_ask('POST', '/v1/decisions', {
    recipient  => decode('UTF-8', $self->{recipient}),
    sender     => decode('UTF-8', $status->get('EnvelopeFrom:addr') // ''),
    headerFrom => decode('UTF-8', join ', ', $status->{msg}->get_pristine_header('From')),
    clientIp   => $status->{relays_external}[0] ? $status->{relays_external}[0]{ip} : '',
    score      => sprintf('%.3f', $status->get_score),
    spf        => (grep { $hit{'SPF_' . uc} } qw(fail softfail pass neutral))[0]
                    // ($hit{T_SPF_PERMERROR} || $hit{T_SPF_TEMPERROR} ? 'neutral' : 'none'),
    dmarc      => (grep { $hit{"DMARC_$_"} } qw(REJECT QUAR NONE)) ? 'fail' : $hit{DMARC_PASS} ? 'pass' : 'none',
    message    => _labels($status),
  });
  return $decision && $decision->{reason}{rule} ne 'unknown_recipient' ? $decision : undef;
}

# For the message log. The sender chooses these, and must not make the request too large with them.
sub _labels {
  my ($status) = @_;
  # SpamAssassin is told no queue id, but the newest Received line has it.
  my ($queue_id) = (($status->{msg}->get_pristine_header('Received'))[0] // '') =~ /\sid\s+([\w-]+)/;
  my %header = map { $_ => decode('UTF-8', substr(($status->{msg}->get_pristine_header($_))[0] // '', 0, 4000)) }
    qw(Message-ID Subject);
  return { queueId => $queue_id // '', messageId => $header{'Message-ID'}, subject => $header{Subject} };
}

# SpamAssassin knows one threshold. It is moved just enough for its verdict to be Sluice's.
sub check_end {
  my ($self, $options) = @_;
  my $status = $options->{permsgstatus};
  my $decision = $status->{sluice};
  $status->set_tag('SLUICE', $decision
    ? "$decision->{verdict}; action=$decision->{action}{type}; rule=$decision->{reason}{rule}"
    : $self->{failed} ? 'failed' : 'none');
  return unless $decision;
  my $spam = $decision->{verdict} eq 'spam';
  if ($spam xor $status->is_spam) {
    $status->{conf}{required_score} = $spam ? $status->get_score : $status->get_score + 0.1;
    $status->{is_spam} = $spam ? 1 : 0;
  }
  return;
}

# The answer, or undef for a domain that is not hosted and for a failure, which is noted.
sub _ask {
  my ($self, $method, $path, $body) = @_;
  my $conf = $self->{main}{conf};
  my $answer = eval {
    open my $file, '<', untaint_var($conf->{sluice_token_file}) or die "cannot read $conf->{sluice_token_file}: $!\n";
    my $token = (<$file> // '') =~ s/\s+\z//r;
    my $reply = HTTP::Tiny->new(timeout => 5, verify_SSL => 1, map { $_ => undef } qw(proxy http_proxy https_proxy))
      ->request($method, untaint_var($conf->{sluice_url} . $path), {
        headers => { Authorization => "Bearer $token" },
        $body ? (content => encode_json($body)) : (),
      });
    return {} if $reply->{status} == 404 && $reply->{content} =~ /not hosted/;
    die "$reply->{status} $reply->{content}\n" unless $reply->{success};
    decode_json($reply->{content});
  };
  unless ($answer) {
    $self->{failed} = 1;
    warn "sluice: no answer from the edge node: $@";
  }
  return $answer && %$answer ? $answer : undef;
}

1;
