#!/usr/bin/env perl
# A custom function and mutation for cf2compile: the sorted union of lists of text.
#
#     All => union([[a, b], [b, c]])
#     Packages ~(union)> [sendmail]
use strict;
use warnings;
use JSON::PP;

my $json = JSON::PP->new->utf8->allow_nonref;

sub union {
    my %seen;
    for my $list (@_) {
        die "union needs lists of text\n" if ref $list ne 'ARRAY' || grep { ref } @$list;
        $seen{$_} = 1 for @$list;
    }
    return [sort keys %seen];
}

my %answers = (
    describe => sub { +{arguments => ['list'], mutation => 'list', commutative => \1} },
    call     => sub { union(@{$_[0]}) },
    mutate   => \&union,
);
my $answer = $answers{$ARGV[0] // ''} or die "usage: $0 describe|call|mutate\n";
print $json->encode($answer->(@{$json->decode(do { local $/; <STDIN> })})), "\n";
