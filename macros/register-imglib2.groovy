#@ Dataset reference
#@ Dataset template
#@output deformed

// Registers two single-channel images through the Java API. It takes any ImgLib2 image as it is.

import org.diffeoj.register.Registration
import org.diffeoj.settings.Prealignment
import org.diffeoj.settings.Settings
import org.diffeoj.transform.Image

def moving = Image.of(template)
def settings = Settings.builder().prealignment(Prealignment.RIGID).build()
def result = Registration.of(Image.of(reference), moving).settings(settings).run()

result.warnings().each { println it }
deformed = result.transform().apply(moving).channels()[0]
