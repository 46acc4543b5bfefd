# The right side, which is about the selected row: its editor, its help and its reasons. Also the
# text panes in general, and the links in them.

set detail .panes.upper.detail
set editor $detail.editor

# The row in the editor, and whether it is up to date; what the widgets hold; and the text that
# counts as no change.
array set edit {row "" is_fresh 0 state n text "" original ""}

# A read-only text with a scrollbar, as $frame.text.
proc make_pane {frame args} {
    global colour
    ttk::frame $frame -style Card.TFrame -padding 1
    set text [text $frame.text -font TkDefaultFont -wrap word -state disabled -cursor {} \
                  -background $colour(paper) -foreground $colour(ink) -borderwidth 0 \
                  -selectbackground $colour(selection) -highlightthickness 0 -takefocus 0 \
                  -padx [scaled 10] -pady [scaled 8] -spacing1 1 -spacing3 1 \
                  -yscrollcommand [list $frame.bar set] {*}$args]
    pack [ttk::scrollbar $frame.bar -command [list $text yview]] -side right -fill y
    pack $text -fill both -expand 1
    foreach tone {faint rule success warning error} {
        $text tag configure $tone -foreground $colour($tone) -lmargin2 [scaled 24]
    }
    $text tag configure heading -font Bold
    $text tag configure old -foreground $colour(faint)
    $text tag configure symbol -foreground $colour(accent)
    $text tag configure url -foreground $colour(accent) -underline 1
    foreach link {url symbol} {
        $text tag bind $link <Enter> {%W configure -cursor hand2}
        $text tag bind $link <Leave> {%W configure -cursor {}}
        $text tag bind $link <ButtonRelease-1> [list follow_link %W $link]
    }
    return $frame
}

# Runs a script with a pane open to change.
proc writing {text script} {
    $text configure -state normal
    uplevel 1 $script
    $text configure -state disabled
}

proc fill_pane {text pieces} {
    writing $text {
        $text delete 1.0 end
        $text insert end "" {} {*}$pieces
    }
}

# A drag that selects text is not a click, and nothing moves behind a dialog.
proc follow_link {text kind} {
    set range [$text tag prevrange $kind "current + 1 char"]
    if {$range eq "" || [$text tag ranges sel] ne ""} return
    if {$kind eq "url"} {
        browse [$text get {*}$range] [cml browsers]
    } elseif {[grab current] eq ""} {
        lappend ::trail [current_row]
        jump_to [cml find [$text get {*}$range]]
    }
}

# The rows that links have led away from.
set trail {}

proc go_back {} {
    jump_to [lindex $::trail end]
    set ::trail [lrange $::trail 0 end-1]
}

# Tries each command in turn until one succeeds. The window goes on meanwhile.
proc browse {url commands} {
    if {[llength $commands] == 0} {
        tell [list "No browser could open $url; set BROWSER to one that can.\n" error]
    } else {
        await_browser [cml start_browser [lindex $commands 0] $url] $url [lrange $commands 1 end]
    }
}

proc await_browser {process url others} {
    switch [cml watch_browser $process] {
        running {after 100 [list await_browser $process $url $others]}
        failed {browse $url $others}
    }
}

proc make_detail {} {
    global detail editor
    ttk::frame $detail
    ttk::label $detail.prompt -font Bold -width 1
    ttk::frame $editor -height [scaled 30]
    pack propagate $editor 0
    foreach {state label} {y "Yes" m "Module" n "No"} {
        ttk::radiobutton $editor.$state -text $label -variable edit(state) -value $state \
            -command [list set_switch $state]
    }
    ttk::combobox $editor.options -state readonly
    ttk::entry $editor.text -textvariable edit(text)
    ttk::button $editor.set -text Set -width 0 -command accept_text
    bind $editor.options <<ComboboxSelected>> {
        settle [cml pick $edit(row) [%W current]]
        focus [current_tree]
    }
    foreach wheel {<MouseWheel> <Button-4> <Button-5>} {
        bind $editor.options $wheel break ;# or scrolling past would give answers
    }
    bind $editor.text <Return> accept_text
    bind $editor.text <KP_Enter> accept_text
    bind $editor.text <Escape> {forget_text; focus [current_tree]}
    pack $detail.prompt -fill x -pady [list [scaled 5] [scaled 3]]
    pack $editor -fill x -pady [list 0 [scaled 5]]
    pack [make_pane $detail.about -width 44] -fill both -expand 1
    return $detail
}

proc has_switch {row} {
    expr {[dict get [cml row $row] control] in {radio bool trit optional}}
}

proc show_editor {facts} {
    global edit editor
    dict with facts {}
    array set edit [list state $state text $text original $text]
    $editor.options configure -values $options
    $editor.options set $value
    set wanted [lmap part [dict get {
        menu {} comment {} choice options enum options text {text set}
        radio {y n} bool {y n} trit {y m n} optional {y n text set}
    } $control] {string cat $editor.$part}]
    if {$wanted eq [pack slaves $editor]} return
    pack forget {*}[winfo children $editor]
    foreach widget $wanted {
        set grows [expr {[winfo name $widget] in {text options}}]
        pack $widget -side left -fill x -expand $grows -padx [list 0 [scaled 8]]
    }
}

# Text that was typed and then left is an answer too.
proc show_detail {} {
    global detail edit
    if {[current_row] eq $edit(row) && $edit(is_fresh)} return
    commit_text
    set row [current_row]
    array set edit [list row $row is_fresh 1]
    if {$row eq ""} {
        $detail.prompt configure -text ""
        pack forget {*}[winfo children $::editor]
        fill_pane $detail.about.text [list [dict get {
            menus "Nothing is visible." changes "Nothing has changed since loading."
            new "No question is new." search "No name, prompt or help has these words."
        } [current_tab]] faint]
        return
    }
    set facts [cml editor $row]
    $detail.prompt configure -text [dict get $facts prompt]
    show_editor $facts
    fill_pane $detail.about.text [cml about $row]
}

# Moves the keyboard to the row's field or list. Returns whether it has one.
proc focus_editor {} {
    global editor
    show_detail
    if {"$editor.text" in [pack slaves $editor]} {
        focus $editor.text
        $editor.text selection range 0 end
        $editor.text icursor end
    } elseif {"$editor.options" in [pack slaves $editor]} {
        update idletasks
        ttk::combobox::Post $editor.options
    } else {
        return 0
    }
    return 1
}

proc forget_text {} {
    array set ::edit [list text $::edit(original) is_fresh 0]
    show_detail
}

# Gives what has been typed as the answer. Returns whether all is well.
proc commit_text {} {
    global edit
    set typed $edit(text)
    if {$typed eq $edit(original)} {
        return 1
    }
    set edit(text) $edit(original)
    settle [cml type $edit(row) $typed]
}

# Text that is refused stays in the field, to be put right.
proc accept_text {} {
    global edit
    set typed $edit(text)
    set edit(text) $edit(original)
    if {[settle [cml type $edit(row) $typed]]} {
        focus [current_tree]
    } else {
        set edit(text) $typed
        set edit(original) $typed
    }
}
