# What changes the configuration, and the dialogs on the way.

set messages .panes.messages.text
set most_message_lines 2000

# Puts pieces of text at the top of the messages. What was there before fades.
proc tell {pieces} {
    if {[llength $pieces] == 0} return
    writing $::messages {
        $::messages delete $::most_message_lines.0 end
        if {[$::messages tag ranges greeting] ne ""} {
            $::messages delete 1.0 end
        }
        $::messages tag add old 1.0 end
        $::messages insert 1.0 {*}$pieces
        $::messages yview moveto 0
    }
}

proc show_status {} {
    set status [cml status]
    dict with status {}
    set name [expr {$needs_file ? "" : " - $file"}]
    wm title . [expr {$is_modified ? "*" : ""}]$banner$name
    .bar.undo state [expr {$can_undo ? "!disabled" : "disabled"}]
    .bar.redo state [expr {$can_redo ? "!disabled" : "disabled"}]
    set ::shows_suppressed $shows_suppressed
    set_list changes [cml changes]
    set_list new [cml new_questions]
}

# After any action: shows its report, and all that it may have changed.
proc show_results {} {
    tell [cml report]
    set ::edit(is_fresh) 0
    show_status
    refresh_rows
}

# Shows some text and waits for one of the buttons, which are pairs of an answer and a label. Enter
# presses the first, Esc the last, and a label's initial its own. Returns the answer.
proc ask {title pieces buttons} {
    set focus [focus]
    set dialog [toplevel .dialog -class Dialog -background $::colour(window) \
                    -highlightthickness 1 -highlightcolor $::colour(muted)]
    wm withdraw $dialog
    wm title $dialog $title
    wm transient $dialog .
    set lines 0
    foreach line [split [join [lmap {text tags} $pieces {set text}] ""] \n] {
        incr lines [expr {1 + [string length $line] / 80}]
    }
    make_pane $dialog.pane -width [expr {$lines > 2 ? 76 : 50}] -height [expr {min($lines, 24)}]
    fill_pane $dialog.pane.text $pieces
    pack [ttk::frame $dialog.buttons] -side bottom -anchor e -padx [scaled 12] -pady [scaled 12]
    pack $dialog.pane -fill both -expand 1 -padx [scaled 12] -pady [list [scaled 12] 0]
    foreach {answer label} $buttons {
        set button [ttk::button $dialog.buttons.$answer -text $label -underline 0 \
                        -command [list set ::answer $answer]]
        pack $button -side left -padx [list [scaled 8] 0]
        bind $button <Return> {%W invoke}
        bind $dialog <Key-[string tolower [string index $label 0]]> [list $button invoke]
    }
    bind $dialog <Escape> [list $button invoke]
    wm protocol $dialog WM_DELETE_WINDOW [list $button invoke]
    set first $dialog.buttons.[lindex $buttons 0]
    $first configure -default active

    ::tk::PlaceWindow $dialog widget .
    tkwait visibility $dialog
    grab $dialog
    focus -force $first
    vwait ::answer
    focus -force [expr {$focus eq "" ? [current_tree] : $focus}]
    destroy $dialog
    return $::answer
}

proc wait_for_plan {search} {
    .bar.notice configure -text [cml plan_notice]
    update idletasks
    set outcome [cml $search]
    .bar.notice configure -text ""
    return $outcome
}

# Sees an action through: if it is blocked, offers plans in turn. Returns whether it is done.
proc settle {outcome} {
    if {$outcome eq "blocked"} {
        set outcome [wait_for_plan find_plan]
    }
    for {set title "Other answers must change"} {$outcome eq "planned"} {set title "Another way"} {
        switch [ask $title [cml report] {apply Apply next "Next plan" cancel Cancel}] {
            apply { set outcome [cml apply_plan] }
            next { set outcome [wait_for_plan next_plan] }
            cancel break
        }
    }
    show_results
    expr {$outcome eq "done"}
}

# The questions that an answer brings into view are shown at once.
proc set_switch {state} {
    set row [current_row]
    if {$row eq "" || ![has_switch $row] || ![commit_text]} return
    if {[current_tab] eq "menus" && [$::menus children $row] eq ""} {
        $::menus item $row -open 1
    }
    settle [cml switch $row $state]
}

proc reset_answer {} {
    set row [current_row]
    if {$row eq ""} return
    forget_text
    settle [cml reset $row]
}

# `direction` is undo or redo. The place of the step is shown, unless a list is being reviewed.
proc travel {direction} {
    forget_text
    set row [cml $direction]
    show_results
    if {[current_tab] eq "menus"} {
        jump_to $row
    }
}

proc toggle_suppressed {} {
    commit_text
    settle [cml show_suppressed [expr {![dict get [cml status] shows_suppressed]}]]
}

# Tk's chooser, with names like .config on show. Returns nothing if the user gives up.
proc choose_file {chooser title} {
    auto_load ::tk::dialog::file::
    set ::tk::dialog::file::showHiddenBtn 1
    set ::tk::dialog::file::showHiddenVar 1
    set file [dict get [cml status] file]
    set path [$chooser -title $title -initialdir [file dirname $file] -initialfile [file tail $file]]
    focus -force [current_tree]
    set here [pwd]/
    expr {[string first $here $path] == 0 ? [string range $path [string length $here] end] : $path}
}

proc load_answers {freeze} {
    commit_text
    set path [choose_file tk_getOpenFile [expr {$freeze ? "Load and freeze" : "Load"}]]
    if {$path ne ""} {
        settle [cml load $path $freeze]
    }
}

# Each returns whether the files were written.
proc save_as {{is_last 0}} {
    if {![commit_text]} {
        return 0
    }
    set path [choose_file tk_getSaveFile "Save as"]
    expr {$path ne "" && [settle [cml save $path $is_last]]}
}

proc save {{is_last 0}} {
    if {[dict get [cml status] needs_file]} {
        return [save_as $is_last]
    }
    expr {[commit_text] && [settle [cml save "" $is_last]]}
}

proc save_and_exit {} {
    if {[save 1]} {
        cml print_report
        destroy .
    }
}

proc quit {} {
    if {[grab current] ne "" || ![commit_text]} return
    set answer discard
    if {[cml needs_saving]} {
        set answer [ask Quit {"Some changes have not been saved. Save them first?" plain} \
                        {save Save discard Discard cancel Cancel}]
    }
    switch $answer {
        save save_and_exit
        discard {destroy .}
    }
}
