# Colours, fonts, styles, and the small pictures at the start of each row.

array set colour {
    window  #f3f4f6  paper   #ffffff  edge    #cfd4dc  hover   #e4e8ee  selection #d9e7fa
    ink     #1d2430  faint   #737c8a  accent  #2563c0  muted   #9aa3b0  folder    #dca83c
    rule    #2f5566  success #1c7a3d  warning #a35c00  error   #c0262d
}

# Sizes are given for a font with lines of 16 pixels, and grow with the real one.
proc scaled {pixels} {
    expr {round($pixels * $::scale)}
}

proc make_fonts {} {
    set ::scale [expr {max(1, [font metrics TkDefaultFont -linespace] / 16.0)}]
    set usual [font configure TkDefaultFont]
    set size [dict get $usual -size]
    font create Bold {*}$usual -weight bold
    font create Title {*}$usual -weight bold -size [expr {round($size * 1.2)}]
}

proc make_styles {} {
    global colour
    ttk::style theme use clam
    ttk::style configure . -background $colour(window) -foreground $colour(ink) \
        -bordercolor $colour(edge) -lightcolor $colour(window) -darkcolor $colour(window) \
        -troughcolor $colour(window) -selectbackground $colour(selection) \
        -selectforeground $colour(ink)
    ttk::style map . -background {} -selectbackground {} -selectforeground {}
    foreach style {TButton Toolbutton} {
        ttk::style configure $style -padding [list [scaled 9] [scaled 4]] -width 0
        foreach part {-background -lightcolor -darkcolor} {
            ttk::style map $style $part [list {!disabled active} $colour(hover)]
        }
    }
    ttk::style configure TButton -width -9
    ttk::style map TButton -bordercolor [list alternate $colour(accent)]
    foreach style {TRadiobutton TCheckbutton} {
        ttk::style configure $style -indicatorsize [scaled 12] -indicatorforeground $colour(accent)
    }
    ttk::style configure TEntry -padding [scaled 3]
    ttk::style configure TCombobox -padding [scaled 3]
    ttk::style map TCombobox -fieldbackground [list readonly $colour(paper)] -foreground {} \
        -background {}
    ttk::style configure TNotebook.Tab -padding [list [scaled 12] [scaled 4]]
    ttk::style map TNotebook.Tab -padding {} -lightcolor [list {} $colour(window)] \
        -background [list selected $colour(paper) {} $colour(hover)]
    ttk::style layout Treeview {Treeview.treearea -sticky nswe}
    ttk::style configure Treeview -rowheight [scaled 22] -indent [scaled 18] \
        -background $colour(paper)
    ttk::style map Treeview -background [list selected $colour(selection)] -foreground {}
    ttk::style configure Heading -font TkDefaultFont -foreground $colour(faint) \
        -background $colour(paper) -relief flat
    ttk::style layout Vertical.TScrollbar {
        Vertical.Scrollbar.trough -sticky ns -children {Vertical.Scrollbar.thumb -sticky nswe}
    }
    ttk::style configure TScrollbar -gripcount 0 -arrowsize [scaled 11] -background $colour(edge) \
        -troughcolor $colour(paper) -bordercolor $colour(paper) -lightcolor $colour(edge) \
        -darkcolor $colour(edge)
    ttk::style map TScrollbar {*}[concat {*}[lmap part {-background -lightcolor -darkcolor} {
        list $part [list disabled $colour(paper)]
    }]]
    ttk::style configure Sash -gripcount 0 -sashthickness [scaled 8]
    ttk::style configure Card.TFrame -relief solid -borderwidth 1

    . configure -background $colour(window)
    foreach {option value} [list background $colour(window) activeBackground $colour(selection) \
                                 borderWidth 1 activeBorderWidth 0 tearOff 0] {
        option add *Menu.$option $value
    }
}

# A picture is a list of strokes on a square of 16 by 16. A stroke is a colour, a radius, and the
# line or the box that it is drawn around.
proc strokes {control state ink} {
    global colour
    set paper $colour(paper)
    set empty [list $colour(muted) 2 box {3 3 13 13} $paper 1 box {3 3 13 13}]
    set full [list $ink 2 box {3 3 13 13}]
    switch -glob $control,$state {
        menu,* - choice,* {
            set ink [expr {$control eq "menu" ? $colour(folder) : $ink}]
            list $ink 1 box {2 3 6 5} $ink 1 box {2 5 14 13}
        }
        comment,* {list $colour(muted) 1 line {5 8 11 8}}
        text,* - enum,* {list {*}$empty $ink 0.5 box {4.5 4.5 4.5 11.5}}
        radio,y {list $ink 7 box {8 8 8 8} $paper 2.6 box {8 8 8 8}}
        radio,* {list $colour(muted) 7 box {8 8 8 8} $paper 6 box {8 8 8 8}}
        *,y {list {*}$full $paper 1 line {4.5 8.3 7 10.8} $paper 1 line {7 10.8 11.6 5.4}}
        *,m {
            list {*}$full $paper 0.8 line {4.5 11.3 4.5 4.7} $paper 0.8 line {4.5 4.7 8 9} \
                $paper 0.8 line {8 9 11.5 4.7} $paper 0.8 line {11.5 4.7 11.5 11.3}
        }
        default {return $empty}
    }
}

proc distance_to_box {x y left top right bottom} {
    expr {hypot(max($left - $x, 0, $x - $right), max($top - $y, 0, $y - $bottom))}
}

proc distance_to_line {x y x0 y0 x1 y1} {
    set dx [expr {$x1 - $x0}]
    set dy [expr {$y1 - $y0}]
    set along [expr {max(0, min(1, (($x - $x0) * $dx + ($y - $y0) * $dy) / ($dx**2 + $dy**2)))}]
    expr {hypot($x - $x0 - $along * $dx, $y - $y0 - $along * $dy)}
}

# The colour of one pixel, with edges blended into the paper; nothing where no stroke reaches.
proc pixel {strokes x y} {
    set mix {}
    foreach {ink radius shape corners} $strokes {
        set cover [expr {min(1, ($radius - [distance_to_$shape $x $y {*}$corners]) * $::scale + .5)}]
        if {$cover <= 0} continue
        set mix [lmap old [expr {$mix eq "" ? {255 255 255} : $mix}] new [scan $ink #%2x%2x%2x] {
            expr {round($old + ($new - $old) * $cover)}
        }]
    }
    expr {$mix eq "" ? "" : [format #%02x%02x%02x {*}$mix]}
}

# The picture for a kind of row. Rows that look alike share one.
proc picture {control state is_muted} {
    set ink $::colour([expr {$is_muted ? "muted" : "accent"}])
    set strokes [strokes $control $state $ink]
    if {[info exists ::pictures($strokes)]} {
        return $::pictures($strokes)
    }
    set size [scaled 16]
    set image [image create photo -width [scaled 21] -height $size]
    for {set y 0} {$y < $size} {incr y} {
        for {set x 0} {$x < $size} {incr x} {
            set pixel [pixel $strokes [expr {($x + .5) / $::scale}] [expr {($y + .5) / $::scale}]]
            if {$pixel ne ""} {
                $image put [list [list $pixel]] -to $x $y
            }
        }
    }
    set ::pictures($strokes) $image
}

# A picture takes a few milliseconds, which a key should not have to wait for.
proc draw_pictures {} {
    foreach {control state} {choice n  comment n  text n  radio n  radio y  trit m  trit y} {
        picture $control $state 0
        picture $control $state 1
    }
}
