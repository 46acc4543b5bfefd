# The rulebase's icon. Tk reads GIF by itself, but not XPM.

set most_icon_size 512

proc check_icon_size {width height} {
    if {$width < 1 || $height < 1 || max($width, $height) > $::most_icon_size} {
        error "it is ${width}x$height, and the limit is $::most_icon_size pixels a side"
    }
}

# A colour is given for several kinds of display, as in "c light blue m white". We want the richest.
proc xpm_colour {definitions} {
    set kind ""
    foreach word [regexp -all -inline {\S+} $definitions] {
        if {$word in {c g g4 m s}} {
            set kind $word
        } else {
            lappend names($kind) $word
        }
    }
    foreach kind {c g g4 m} {
        if {[info exists names($kind)]} {
            return [join $names($kind)]
        }
    }
    error "a colour is not defined"
}

# An XPM is C source whose strings are the sizes, then the colours, then the rows of pixels.
proc xpm_image {source} {
    set strings {}
    foreach {token string} [regexp -all -inline {/\*[^*]*\*+(?:[^/*][^*]*\*+)*/|"([^"]*)"} $source] {
        if {[string index $token 0] eq "\""} {
            lappend strings $string
        }
    }
    if {[scan [lindex $strings 0] "%d %d %d %d" width height colours depth] != 4 || $depth < 1 ||
        [llength $strings] < 1 + $colours + $height} {
        error "it is not a whole XPM or GIF image"
    }
    check_icon_size $width $height
    set palette {}
    foreach line [lrange $strings 1 $colours] {
        dict set palette [string range $line 0 $depth-1] [xpm_colour [string range $line $depth end]]
    }
    set image [image create photo -width $width -height $height]
    for {set y 0} {$y < $height} {incr y} {
        set line [lindex $strings [expr {1 + $colours + $y}]]
        for {set x 0} {$x < $width} {incr x} {
            set code [string range $line [expr {$x * $depth}] [expr {($x + 1) * $depth - 1}]]
            if {![dict exists $palette $code]} {
                error "a pixel has no colour"
            }
            set pixel [dict get $palette $code]
            if {![string equal -nocase $pixel none]} {
                $image put [list [list $pixel]] -to $x $y
            }
        }
    }
    return $image
}

proc icon_image {base64} {
    set bytes [binary decode base64 $base64]
    if {[binary scan $bytes a3x3susu magic width height] != 3 || $magic ne "GIF"} {
        return [xpm_image $bytes]
    }
    check_icon_size $width $height
    image create photo -format gif -data $bytes
}

# Gives the icon to the window manager, and puts it in the label, shrunk if it is large.
proc show_icon {label} {
    set base64 [cml icon]
    if {$base64 eq ""} return
    if {[catch {icon_image $base64} image]} {
        tell [list "The rulebase's icon cannot be shown: $image.\n" warning]
        return
    }
    wm iconphoto . -default $image
    set small [image create photo]
    set size [expr {max([image width $image], [image height $image])}]
    $small copy $image -subsample [expr {($size - 1) / [scaled 48] + 1}]
    $label configure -image $small -compound left -text " [$label cget -text]"
}
