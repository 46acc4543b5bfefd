foreach(dialect linux kconfiglib)
    cml_python_test(kconfig/differential-${dialect} differential.py ${dialect} --count 60)
    cml_label_slow(kconfig/differential-${dialect})
endforeach()
