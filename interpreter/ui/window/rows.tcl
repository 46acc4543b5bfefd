# The tabs of rows: the tree of menus, and the flat lists of hits, changes and new questions.
# An item's id is the number of its row. Only what is open, or has been scrolled to, is filled in.

set tabs .panes.upper.tabs
set menus $tabs.menus.tree
set batch 30 ;# how many rows of a list are drawn ahead, on each side of the selected one

proc make_tab {name title} {
    global colour
    set frame [ttk::frame $::tabs.$name]
    set tree [ttk::treeview $frame.tree -columns {value name mark} -selectmode browse \
                  -yscrollcommand [list tab_scrolled $name]]
    foreach {column heading width stretch} {
        #0 Option 250 1  value Value 104 0  name Name 200 0  mark "" 66 0
    } {
        $tree heading $column -text $heading -anchor w
        $tree column $column -width [scaled $width] -stretch $stretch
    }
    foreach {tag ink} {hidden faint changed accent} {
        $tree tag configure $tag -foreground $colour($ink)
    }
    pack [ttk::scrollbar $frame.bar -command [list $tree yview]] -side right -fill y
    pack $tree -fill both -expand 1
    $::tabs add $frame -text $title
    set ::titles($name) $title
    set ::listed($name) {}

    bind $tree <<TreeviewSelect>> show_detail
    bind $tree <<TreeviewOpen>> {fill_menu [%W focus]}
    bind $tree <Button-1> {if {[click_row %W %x %y]} break}
    bind $tree <Double-Button-1> {double_click_row %W %x %y; break}
    foreach {keys script} {
        {Return KP_Enter} enter_row  space change_row
        y {set_switch y}  m {set_switch m}  n {set_switch n}  slash start_search
        j {event generate %W <Down>}  k {event generate %W <Up>}
        h {event generate %W <Left>}  l {event generate %W <Right>}
        Home {select_row %W [lindex [%W children {}] 0]}  End {select_row %W [last_row %W]}
        Prior {turn_page %W -1}  Next {turn_page %W 1}  Escape {show_tab menus}
    } {
        foreach key $keys {
            bind $tree <Key-$key> "$script; break"
        }
    }
    bind $tree <Alt-Left> {go_back; break}
    bind $tree <Control-Key> {# Left to the window's shortcuts.}
    bind $tree <Alt-Key> {# Left to the menu bar.}
}

proc current_tab {} {
    winfo name [$::tabs select]
}

proc current_tree {} {
    return [$::tabs select].tree
}

# The row that is selected, or nothing.
proc current_row {} {
    lindex [[current_tree] selection] 0
}

proc show_tab {name} {
    $::tabs select $::tabs.$name
    refresh_rows
    focus [current_tree]
}

proc select_row {tree row} {
    if {$row eq ""} return
    $tree selection set $row
    $tree focus $row
    $tree see $row
}

proc last_row {tree} {
    complete_list [current_tab]
    set row [lindex [$tree children {}] end]
    while {$row ne "" && [$tree item $row -open] && [$tree children $row] ne ""} {
        set row [lindex [$tree children $row] end]
    }
    return $row
}

proc turn_page {tree direction} {
    for {set lines [expr {[winfo height $tree] / [scaled 22] - 2}]} {$lines > 0} {incr lines -1} {
        event generate $tree [expr {$direction < 0 ? "<Up>" : "<Down>"}]
    }
}

# Makes a row's item, or brings it up to date. Returns whether the row holds others.
proc put_row {tree row} {
    set facts [cml row $row]
    if {![$tree exists $row]} {
        $tree insert {} end -id $row
    } elseif {$::drawn($tree,$row) eq $facts} {
        return [dict get $facts has_children]
    }
    set ::drawn($tree,$row) $facts
    dict with facts {}
    if {$was ne "" && $tree eq "$::tabs.changes.tree"} {
        set value "$was \u2192 $value"
    }
    $tree item $row -text $prompt -image [picture $control $state [expr {$is_fixed || $is_hidden}]] \
        -values [list $value $name $mark] \
        -tags [expr {$is_hidden || $control eq "comment" ? "hidden" : $was ne "" ? "changed" : ""}]
    return $has_children
}

# Fills in an item of the tree, and those in it that are open. A closed one gets a stand-in child,
# so that Tk offers to open it. Items that drop out are only detached, and keep their state.
proc fill_menu {top} {
    set pending [list $top]
    for {set at 0} {$at < [llength $pending]} {incr at} {
        set menu [lindex $pending $at]
        set rows [cml children [expr {$menu eq "" ? 0 : $menu}]]
        foreach row $rows {
            if {![put_row $::menus $row]} {
                $::menus children $row {}
            } elseif {[$::menus item $row -open]} {
                lappend pending $row
            } elseif {[$::menus exists in$row]} {
                $::menus children $row in$row
            } else {
                $::menus insert $row end -id in$row
            }
        }
        $::menus children $menu $rows
    }
}

# A list has an item for each of its first `count` rows, but only those near the view are drawn.
proc fill_list {name count} {
    set tree $::tabs.$name.tree
    set rows [lrange $::listed($name) 0 $count-1]
    foreach row $rows {
        if {![$tree exists $row]} {
            $tree insert {} 0 -id $row
            set ::drawn($tree,$row) {}
        }
    }
    $tree children {} $rows
}

proc draw_rows {name from to} {
    foreach row [lrange [$::tabs.$name.tree children {}] $from $to] {
        put_row $::tabs.$name.tree $row
    }
}

proc complete_list {name} {
    if {$name ne "menus" && [llength [$::tabs.$name.tree children {}]] < [llength $::listed($name)]} {
        fill_list $name [llength $::listed($name)]
    }
}

proc tab_scrolled {name first last} {
    $::tabs.$name.bar set $first $last
    if {$name ne "menus"} {
        set count [llength [$::tabs.$name.tree children {}]]
        draw_rows $name [expr {int($first * $count)}] [expr {min(int($last * $count), int($first * $count) + 200)}]
    }
}

proc set_list {name rows} {
    set ::listed($name) $rows
    set count [llength $rows]
    $::tabs tab $::tabs.$name -text $::titles($name)[expr {$count > 0 ? " ($count)" : ""}]
}

proc refresh_menus {} {
    fill_menu {}
    set row [current_row]
    if {$row eq ""} {
        select_row $::menus [lindex [$::menus children {}] 0]
    } elseif {![cml shows $row]} {
        set parent [cml parent $row]
        $::menus selection set {}
        select_row $::menus [expr {$parent == 0 ? [lindex [$::menus children {}] 0] : $parent}]
    }
}

# If the selected row has left the list, the one that takes its place is selected.
proc refresh_list {name} {
    set tree [current_tree]
    set row [current_row]
    set shown [$tree children {}]
    set place [expr {$row eq "" ? 0 : [lsearch -exact -integer $::listed($name) $row]}]
    if {$place < 0} {
        set place [expr {max(0, min([lsearch -exact $shown $row], [llength $::listed($name)] - 1))}]
    }
    # Thousands of items take too long for each key of a search, so the rest follow in a pause.
    fill_list $name [expr {max([llength $shown], $place + $::batch)}]
    draw_rows $name [expr {$place - $::batch}] [expr {$place + $::batch}]
    tab_scrolled $name {*}[$tree yview]
    after cancel [list complete_list $name]
    after 200 [list complete_list $name]
    $tree selection set {}
    select_row $tree [lindex $::listed($name) $place]
}

proc refresh_rows {} {
    set ::fresh_tab [current_tab]
    if {[current_tab] eq "menus"} {
        refresh_menus
    } else {
        refresh_list [current_tab]
    }
    show_detail
}

# Opens the way to a row and selects it, even if it is hidden. One that was out of sight lands a
# third of the way down.
proc jump_to {row} {
    if {$row eq ""} return
    cml reveal $row
    for {set above $row} {[set above [cml parent $above]] != 0} {} {
        put_row $::menus $above
        $::menus item $above -open 1
    }
    show_tab menus
    update idletasks ;# Tk can scroll only to what it has laid out
    set was_at [$::menus yview]
    select_row $::menus $row
    update idletasks
    if {[$::menus yview] ne $was_at && [scan [$::menus bbox $row] "%*d %d" y] == 1} {
        $::menus yview scroll [expr {($y - [winfo height $::menus] / 3) / [scaled 22]}] units
    }
}

proc start_search {} {
    focus .bar.search
    .bar.search selection range 0 end
}

proc query_changed {args} {
    set_list search [cml search $::query]
    set tree $::tabs.search.tree
    $tree selection set {}
    $tree children {} {}
    $tree yview moveto 0
    $::tabs select $::tabs.[expr {$::query eq "" ? "menus" : "search"}]
    refresh_rows
}

# A click on a row's picture changes its value. Returns whether this was one.
proc click_row {tree x y} {
    set row [$tree identify item $x $y]
    if {$row eq "" || ![string match *image [$tree identify element $x $y]]} {
        return 0
    }
    focus $tree
    select_row $tree $row
    show_detail
    change_row
    return 1
}

proc double_click_row {tree x y} {
    if {[click_row $tree $x $y] || [$tree identify item $x $y] eq ""} return
    if {[string match *indicator [$tree identify element $x $y]]} {
        toggle_open [$tree identify item $x $y]
    } else {
        enter_row
    }
}

proc toggle_open {row} {
    $::menus item $row -open [expr {![$::menus item $row -open]}]
    refresh_menus
}

proc enter_row {} {
    set row [current_row]
    if {$row eq ""} return
    set facts [cml row $row]
    if {[current_tab] ne "menus"} {
        jump_to $row
    } elseif {[dict get $facts has_children] && [dict get $facts control] ni {text enum optional}} {
        toggle_open $row
    } elseif {![focus_editor]} {
        set_switch next
    }
}

proc change_row {} {
    set row [current_row]
    if {$row eq ""} return
    if {[has_switch $row]} {
        set_switch next
    } elseif {![focus_editor]} {
        enter_row
    }
}
